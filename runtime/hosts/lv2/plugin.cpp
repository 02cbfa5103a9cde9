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

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <list>
#include <mutex>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/hosts/plugin/adapter.h"
#include "runtime/hosts/plugin/boundary.h"

namespace {

using thrum::Input;
using thrum::plugin::or_else;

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

class Plugin {
 public:
  Plugin(const Bundle& bundle, double rate, const LV2_URID_Map* map)
      : adapter_(bundle.patch.string(), thrum::read_file, rate),
        midi_type_(map != nullptr ? map->map(map->handle, LV2_MIDI__MidiEvent) : 0),
        ports_(bundle.ports.size()),
        in_ports_(adapter_.input_channels()),
        out_ports_(adapter_.output_channels()) {
    for (std::size_t i = 0; i < ports_.size(); ++i) add_port(bundle.ports[i], ports_[i]);
    in_.resize(in_ports_.size());
    out_.resize(out_ports_.size());
    adapter_.activate();
  }

  void connect(std::uint32_t port, void* data) {
    if (port < ports_.size()) ports_[port] = data;
  }

  // A trigger whose port is up by the first block fires.
  void activate() {
    for (const Control& trigger : triggers_) adapter_.restore(trigger.parameter, 0);
    adapter_.reset();
    started_ = false;
  }

  void run(std::uint32_t frames) {
    if (auto* latency = data<float>(latency_port_)) {
      *latency = static_cast<float>(adapter_.program().latency_frames);
    }
    // Hosts run no frames to learn the latency, perhaps before they have set the controls.
    if (frames == 0) return;
    const auto* freewheel = data<const float>(freewheel_port_);
    adapter_.set_offline(freewheel != nullptr && *freewheel > 0);
    std::ranges::transform(in_ports_, in_.begin(), data<const float>);
    std::ranges::transform(out_ports_, out_.begin(), data<float>);
    adapter_.begin(in_, out_, static_cast<int>(frames));
    follow_seed();
    follow(values_);
    follow(triggers_);
    follow_midi();
    adapter_.end();
    started_ = true;
  }

 private:
  using Port = void* const*;

  struct Control {
    Port port;
    int parameter;
    float last = 0;
  };

  template <class T>
  static T* data(Port port) {
    return port != nullptr ? static_cast<T*>(*port) : nullptr;
  }

  void add_port(const Bundle::Line& line, void*& port) {
    if (line.kind == "out") return add_output(line, port);
    if (line.retired) return;
    if (line.kind == "midi") midi_port_ = &port;
    if (line.kind == "seed") seed_port_ = &port;
    if (line.kind == "latency") latency_port_ = &port;
    if (line.kind == "freewheel") freewheel_port_ = &port;
    if (line.kind != "value" && line.kind != "trigger" && line.kind != "in") return;
    const std::vector<Input>& inputs = adapter_.program().inputs;
    const int input = thrum::find_input(inputs, line.name);
    if ((line.kind == "in") != (inputs[input].type == Input::Type::kAudio)) return;
    if (line.kind == "in") {
      const auto earlier = std::span(inputs).first(input);
      in_ports_[std::ranges::count(earlier, Input::Type::kAudio, &Input::type)] = &port;
      return;
    }
    (line.kind == "value" ? values_ : triggers_)
        .push_back({&port, adapter_.parameter_of_input(input)});
  }

  // An output that the patch does not have is a spare, which the adapter fills with silence.
  void add_output(const Bundle::Line& line, void*& port) {
    const std::vector<std::string>& outputs = adapter_.program().outputs;
    const auto name = std::ranges::find(outputs, line.name);
    if (name == outputs.end()) return out_ports_.push_back(&port);
    out_ports_[name - outputs.begin()] = &port;
  }

  void follow_seed() {
    const auto* port = data<const float>(seed_port_);
    const float seed = port != nullptr && *port > 0 ? std::round(std::min(*port, 1e18F)) : 0;
    if (seed == adapter_.value(adapter_.seed_parameter())) return;
    adapter_.set(0, adapter_.seed_parameter(), seed);
    started_ = false;
  }

  // Only changes are sent, so that a port does not undo what MIDI has set.
  void follow(std::vector<Control>& controls) {
    for (Control& control : controls) {
      const auto* value = data<const float>(control.port);
      if (value == nullptr || (started_ && *value == control.last)) continue;
      control.last = *value;
      adapter_.set(0, control.parameter, *value);
    }
  }

  void follow_midi() {
    const auto* sequence = data<const LV2_Atom_Sequence>(midi_port_);
    if (sequence == nullptr || midi_type_ == 0) return;
    LV2_ATOM_SEQUENCE_FOREACH(sequence, event) {
      if (event->body.type != midi_type_) continue;
      adapter_.midi(event->time.frames,
                    {reinterpret_cast<const std::uint8_t*>(event + 1), event->body.size});
    }
  }

  thrum::plugin::Adapter adapter_;
  LV2_URID midi_type_;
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
  return or_else<LV2_Handle>(nullptr, [&] {
    const Bundle bundle = read_bundle(std::filesystem::absolute(folder));
    check_same_ports(static_cast<const Known*>(descriptor)->bundle, bundle);
    return new Plugin(bundle, rate, map);
  });
}

// The host asks for the URI before it says where the bundle is.
Bundle own_bundle() {
  static constexpr char kInThisBinary = 0;
  Dl_info info{};
  if (dladdr(&kInThisBinary, &info) == 0) throw std::runtime_error("cannot find the bundle");
  return read_bundle(std::filesystem::path(info.dli_fname).parent_path());
}

}  // namespace

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(std::uint32_t index) {
  return or_else<const LV2_Descriptor*>(nullptr, [&] {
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
  });
}
