// The one LV2 binary. `thrum export lv2` copies it into each bundle, beside a file that says which
// plug-in it is there:
//
//   URI
//   KIND NAME      a line for each port, in order; the kinds are in runtime/export/ports.h
//   patch PATH     to the end of the file
#include <dlfcn.h>
#include <lv2/atom/util.h>
#include <lv2/core/lv2.h>
#include <lv2/midi/midi.h>
#include <lv2/urid/urid.h>
#include <thrum.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace {

// Hides the steps of a turning knob.
constexpr double kGlideSeconds = 0.01;

struct Bundle {
  struct Line {
    std::string kind;
    std::string name;
  };

  std::string uri;
  std::vector<Line> ports;
  std::filesystem::path patch;
};

Bundle read_bundle(const std::filesystem::path& folder) {
  Bundle bundle;
  std::ifstream file(folder / "thrum.ports");
  std::getline(file, bundle.uri);
  for (Bundle::Line line; std::getline(file, line.kind, ' ');) {
    if (!std::getline(file, line.name, line.kind == "patch" ? '\0' : '\n')) break;
    if (line.kind == "patch") {
      bundle.patch = folder / line.name;
      return bundle;
    }
    bundle.ports.push_back(line);
  }
  throw std::runtime_error((folder / "thrum.ports").string() + " is missing or damaged");
}

void check(thrum_status status, thrum_error*& error) {
  const std::unique_ptr<thrum_error, decltype(&thrum_error_free)> owner(error, thrum_error_free);
  if (status != THRUM_OK) throw std::runtime_error(thrum_error_message(error));
}

class Plugin {
 public:
  Plugin(const Bundle& bundle, double rate, const LV2_URID_Map* map)
      : glide_frames_(static_cast<int>(kGlideSeconds * rate)),
        midi_type_(map != nullptr ? map->map(map->handle, LV2_MIDI__MidiEvent) : 0),
        ports_(bundle.ports.size()) {
    thrum_load_options options{};
    options.struct_size = sizeof options;
    options.max_events = 4096;
    thrum_patch* loaded = nullptr;
    thrum_error* error = nullptr;
    check(thrum_patch_load(bundle.patch.c_str(), rate, &options, &loaded, &error), error);
    const std::unique_ptr<thrum_patch, decltype(&thrum_patch_free)> patch(loaded, thrum_patch_free);
    for (std::size_t i = 0; i < ports_.size(); ++i) add_port(bundle.ports[i], ports_[i], loaded);
    in_.resize(in_ports_.size());
    out_.resize(out_ports_.size());

    const thrum_patch_info* info = nullptr;
    thrum_patch_get_info(loaded, &info);
    latency_frames_ = static_cast<float>(info->latency_frames);
    thrum_instance* instance = nullptr;
    check(thrum_instance_create(loaded, 0, &instance, &error), error);
    instance_.reset(instance);
  }

  void connect(std::uint32_t port, void* data) {
    if (port < ports_.size()) ports_[port] = data;
  }

  void activate() {
    started_ = false;
    for (Control& trigger : triggers_) trigger.last = 0;
  }

  void run(std::uint32_t frames) {
    if (auto* latency = data<float>(latency_port_)) *latency = latency_frames_;
    // Hosts run no frames to learn the latency, perhaps before they have set the controls.
    if (frames == 0) return;
    const auto* freewheel = data<const float>(freewheel_port_);
    thrum_instance_set_offline(instance_.get(), freewheel != nullptr && *freewheel > 0 ? 1 : 0);
    follow_seed();
    follow_values();
    follow_triggers();
    follow_midi();
    started_ = true;
    std::ranges::transform(in_ports_, in_.begin(), data<const float>);
    std::ranges::transform(out_ports_, out_.begin(), data<float>);
    thrum_instance_process(instance_.get(), in_.data(), static_cast<int>(in_.size()), out_.data(),
                           static_cast<int>(out_.size()), static_cast<int>(frames));
  }

 private:
  using Port = void* const*;

  struct Control {
    Port port;
    int input;
    bool glides;
    float last = 0;
  };

  template <class T>
  static T* data(Port port) {
    return port != nullptr ? static_cast<T*>(*port) : nullptr;
  }

  void add_port(const Bundle::Line& line, void*& port, const thrum_patch* patch) {
    if (line.kind == "in") in_ports_.push_back(&port);
    if (line.kind == "out") out_ports_.push_back(&port);
    if (line.kind == "midi") midi_port_ = &port;
    if (line.kind == "seed") seed_port_ = &port;
    if (line.kind == "latency") latency_port_ = &port;
    if (line.kind == "freewheel") freewheel_port_ = &port;
    if (line.kind != "value" && line.kind != "trigger") return;
    int input = 0;
    thrum_error* error = nullptr;
    check(thrum_patch_find_input(patch, line.name.c_str(), &input, &error), error);
    const thrum_input_info* info = nullptr;
    thrum_patch_get_input(patch, input, &info);
    (line.kind == "value" ? values_ : triggers_)
        .push_back({&port, input, info->type == THRUM_INPUT_NUMBER});
  }

  void follow_seed() {
    const auto* port = data<const float>(seed_port_);
    const float seed = port != nullptr && *port > 0 ? std::round(std::min(*port, 1e18F)) : 0;
    if (started_ && seed == seed_) return;
    thrum_instance_reset(instance_.get(), static_cast<std::uint64_t>(seed));
    seed_ = seed;
    started_ = false;
  }

  // Only changes are sent, so that a port does not undo what MIDI has set.
  void follow_values() {
    int silent = 0;
    thrum_instance_is_silent(instance_.get(), &silent);
    for (Control& control : values_) {
      const auto* value = data<const float>(control.port);
      if (value == nullptr || (started_ && *value == control.last)) continue;
      control.last = *value;
      if (control.glides && started_ && silent == 0) {
        thrum_instance_glide(instance_.get(), control.input, *value, glide_frames_, 0);
      } else {
        thrum_instance_set(instance_.get(), control.input, *value, 0);
      }
    }
  }

  void follow_triggers() {
    for (Control& control : triggers_) {
      const auto* value = data<const float>(control.port);
      if (value == nullptr) continue;
      if (*value > 0 && !(control.last > 0)) {
        thrum_instance_fire(instance_.get(), control.input, *value, 0);
      }
      control.last = *value;
    }
  }

  void follow_midi() {
    const auto* sequence = data<const LV2_Atom_Sequence>(midi_port_);
    if (sequence == nullptr || midi_type_ == 0) return;
    LV2_ATOM_SEQUENCE_FOREACH(sequence, event) {
      if (event->body.type != midi_type_) continue;
      thrum_instance_send_midi(instance_.get(), reinterpret_cast<const std::uint8_t*>(event + 1),
                               event->body.size, event->time.frames);
    }
  }

  std::unique_ptr<thrum_instance, decltype(&thrum_instance_free)> instance_{nullptr,
                                                                            thrum_instance_free};
  int glide_frames_;
  LV2_URID midi_type_;
  float latency_frames_ = 0;
  std::vector<void*> ports_;
  std::vector<Port> in_ports_;
  std::vector<Port> out_ports_;
  Port midi_port_ = nullptr;
  Port seed_port_ = nullptr;
  Port latency_port_ = nullptr;
  Port freewheel_port_ = nullptr;
  std::vector<Control> values_;
  std::vector<Control> triggers_;
  std::vector<const float*> in_;
  std::vector<float*> out_;
  bool started_ = false;
  float seed_ = 0;
};

Plugin& plugin(LV2_Handle handle) { return *static_cast<Plugin*>(handle); }

LV2_Handle instantiate(const LV2_Descriptor* /*descriptor*/, double rate, const char* folder,
                       const LV2_Feature* const* features) {
  const LV2_URID_Map* map = nullptr;
  for (; features != nullptr && *features != nullptr; ++features) {
    if (std::string_view((*features)->URI) != LV2_URID__map) continue;
    map = static_cast<const LV2_URID_Map*>((*features)->data);
  }
  try {
    return new Plugin(read_bundle(std::filesystem::absolute(folder)), rate, map);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "thrum: %s\n", error.what());
    return nullptr;
  }
}

// The host asks for the URI before it says where the bundle is.
std::string own_uri() {
  Dl_info info{};
  if (dladdr(&kGlideSeconds, &info) == 0) throw std::runtime_error("cannot find the bundle");
  return read_bundle(std::filesystem::path(info.dli_fname).parent_path()).uri;
}

}  // namespace

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(std::uint32_t index) {
  try {
    static const std::string uri = own_uri();
    static const LV2_Descriptor descriptor{
        .URI = uri.c_str(),
        .instantiate = instantiate,
        .connect_port = [](LV2_Handle handle, std::uint32_t port,
                           void* data) { plugin(handle).connect(port, data); },
        .activate = [](LV2_Handle handle) { plugin(handle).activate(); },
        .run = [](LV2_Handle handle, std::uint32_t frames) { plugin(handle).run(frames); },
        .deactivate = nullptr,
        .cleanup = [](LV2_Handle handle) { delete &plugin(handle); },
        .extension_data = [](const char* /*uri*/) -> const void* { return nullptr; }};
    return index == 0 ? &descriptor : nullptr;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "thrum: %s\n", error.what());
    return nullptr;
  }
}
