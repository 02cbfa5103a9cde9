// The one LV2 binary. `thrum export lv2` copies it into each bundle, beside a file that says which
// plug-in it is there:
//
//   URI
//   KIND NAME      a line for each port, in order; the kinds are in runtime/export/lv2_ports.h
//   patch PATH     to the end of the file
//
// An export may replace that file while a host holds the description that it read before. Under one
// URI ports are only ever appended, so such a host leaves the new ones unconnected.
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
#include <list>
#include <memory>
#include <mutex>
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
    bool retired = false;  // the patch no longer has it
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
    line.retired = line.kind.starts_with('-');
    if (line.retired) line.kind.erase(0, 1);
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
    check(thrum_patch_load(bundle.patch.string().c_str(), rate, &options, &loaded, &error), error);
    const std::unique_ptr<thrum_patch, decltype(&thrum_patch_free)> patch(loaded, thrum_patch_free);
    const thrum_patch_info* info = nullptr;
    thrum_patch_get_info(loaded, &info);
    in_ports_.resize(info->audio_input_count);
    out_ports_.resize(info->output_count);
    for (std::size_t i = 0; i < ports_.size(); ++i) add_port(bundle.ports[i], ports_[i], loaded);
    in_.resize(in_ports_.size());
    out_.resize(out_ports_.size());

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
    if (line.kind == "out") return add_output(line, port, patch);
    if (line.retired) return;
    if (line.kind == "midi") midi_port_ = &port;
    if (line.kind == "seed") seed_port_ = &port;
    if (line.kind == "latency") latency_port_ = &port;
    if (line.kind == "freewheel") freewheel_port_ = &port;
    if (line.kind != "value" && line.kind != "trigger" && line.kind != "in") return;
    int input = 0;
    thrum_error* error = nullptr;
    check(thrum_patch_find_input(patch, line.name.c_str(), &input, &error), error);
    const thrum_input_info* info = nullptr;
    std::size_t channel = 0;
    for (int i = 0; i <= input; ++i) {
      thrum_patch_get_input(patch, i, &info);
      if (i < input && info->type == THRUM_INPUT_AUDIO) ++channel;
    }
    if (line.kind == "in") {
      if (info->type == THRUM_INPUT_AUDIO) in_ports_[channel] = &port;
      return;
    }
    (line.kind == "value" ? values_ : triggers_)
        .push_back({&port, input, info->type == THRUM_INPUT_NUMBER});
  }

  // An output that the patch does not have is a spare, which the instance fills with silence.
  void add_output(const Bundle::Line& line, void*& port, const thrum_patch* patch) {
    const thrum_patch_info* info = nullptr;
    thrum_patch_get_info(patch, &info);
    const auto* name = std::find(info->outputs, info->outputs + info->output_count, line.name);
    if (name == info->outputs + info->output_count) return out_ports_.push_back(&port);
    out_ports_[name - info->outputs] = &port;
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

// A plug-in as it was when the host first asked for it.
struct Known : LV2_Descriptor {
  Bundle bundle;
};

void check_same_ports(const Bundle& known, const Bundle& now) {
  const auto [old_port, new_port] = std::ranges::mismatch(
      known.ports, now.ports,
      [](const auto& a, const auto& b) { return a.kind == b.kind && a.name == b.name; });
  if (known.uri == now.uri && old_port == known.ports.end()) return;
  throw std::runtime_error(known.uri +
                           " has been exported again with other ports; restart the host");
}

LV2_Handle instantiate(const LV2_Descriptor* descriptor, double rate, const char* folder,
                       const LV2_Feature* const* features) {
  const LV2_URID_Map* map = nullptr;
  for (; features != nullptr && *features != nullptr; ++features) {
    if (std::string_view((*features)->URI) != LV2_URID__map) continue;
    map = static_cast<const LV2_URID_Map*>((*features)->data);
  }
  try {
    const Bundle bundle = read_bundle(std::filesystem::absolute(folder));
    check_same_ports(static_cast<const Known*>(descriptor)->bundle, bundle);
    return new Plugin(bundle, rate, map);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "thrum: %s\n", error.what());
    return nullptr;
  }
}

// The host asks for the URI before it says where the bundle is.
Bundle own_bundle() {
  Dl_info info{};
  if (dladdr(&kGlideSeconds, &info) == 0) throw std::runtime_error("cannot find the bundle");
  return read_bundle(std::filesystem::path(info.dli_fname).parent_path());
}

}  // namespace

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(std::uint32_t index) {
  try {
    // The binary stays loaded while exports replace the bundle, perhaps under another URI.
    static std::mutex mutex;
    static std::list<Known> known;  // the latest first
    const Bundle bundle = own_bundle();
    const LV2_Descriptor functions{
        .URI = nullptr,
        .instantiate = instantiate,
        .connect_port = [](LV2_Handle handle, std::uint32_t port,
                           void* data) { plugin(handle).connect(port, data); },
        .activate = [](LV2_Handle handle) { plugin(handle).activate(); },
        .run = [](LV2_Handle handle, std::uint32_t frames) { plugin(handle).run(frames); },
        .deactivate = nullptr,
        .cleanup = [](LV2_Handle handle) { delete &plugin(handle); },
        .extension_data = [](const char* /*uri*/) -> const void* { return nullptr; }};
    const std::scoped_lock lock(mutex);
    if (std::ranges::none_of(known,
                             [&](const Known& each) { return each.bundle.uri == bundle.uri; })) {
      Known& added = known.emplace_front(Known{functions, bundle});
      added.URI = added.bundle.uri.c_str();
    }
    return index < known.size() ? &*std::next(known.begin(), index) : nullptr;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "thrum: %s\n", error.what());
    return nullptr;
  }
}
