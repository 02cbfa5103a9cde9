// CLAP's calls, translated for the adapter. Parameters have their plain values.
#include "runtime/hosts/clap/plugin.h"

#include <clap/ext/audio-ports.h>
#include <clap/ext/latency.h>
#include <clap/ext/note-ports.h>
#include <clap/ext/params.h>
#include <clap/ext/state.h>

#include <cmath>
#include <optional>
#include <type_traits>
#include <utility>

#include "runtime/hosts/clap/extensions.h"
#include "runtime/hosts/plugin/adapter.h"
#include "runtime/hosts/plugin/boundary.h"
#include "runtime/hosts/plugin/state.h"

namespace thrum::clap {
namespace {

using plugin::copy_text;
using plugin::Parameter;

// A note event's -1 matches every channel or key.
bool matches(int wanted, int number) { return wanted == -1 || wanted == number; }

std::span<float* const> channels_of(const clap_audio_buffer* buffers, std::uint32_t count) {
  if (count == 0 || buffers->data32 == nullptr) return {};
  return {buffers->data32, buffers->channel_count};
}

class Plugin {
 public:
  Plugin(const clap_plugin& functions, const clap_host* host) : handle_(functions), host_(host) {
    handle_.plugin_data = this;
  }

  const clap_plugin* handle() const { return &handle_; }

  // ---- Life ----

  bool init() {
    adapter_.emplace(plugin::own_package(handle_.desc->id));
    host_params_ = host_extension<clap_host_params>(CLAP_EXT_PARAMS);
    host_latency_ = host_extension<clap_host_latency>(CLAP_EXT_LATENCY);
    host_tail_ = host_extension<HostTail>(kTailExtension);
    return true;
  }

  bool activate(double rate, std::uint32_t /*min_frames*/, std::uint32_t /*max_frames*/) {
    const std::uint32_t old_latency = latency();
    adapter_->set_rate(rate);
    adapter_->activate();
    if (latency() != old_latency && host_latency_ != nullptr) host_latency_->changed(host_);
    told_tail_ = tail();
    active_ = true;
    return true;
  }

  void deactivate() { active_ = false; }
  void reset() { adapter_->reset(); }
  std::uint32_t latency() { return adapter_->program().latency_frames; }
  std::uint32_t tail() { return adapter_->tail_frames().value_or(kInfiniteTail); }

  bool set_render_mode(std::int32_t mode) {
    adapter_->set_offline(mode == kRenderOffline);
    return true;
  }

  // ---- Playing ----

  clap_process_status process(const clap_process* block) {
    adapter_->begin(channels_of(block->audio_inputs, block->audio_inputs_count),
                    channels_of(block->audio_outputs, block->audio_outputs_count),
                    static_cast<int>(block->frames_count));
    finish_block(block->in_events, block->out_events, std::max(block->frames_count, 1U) - 1);
    if (block->audio_outputs_count > 0) block->audio_outputs->constant_mask = 0;
    if (std::exchange(told_tail_, tail()) != tail() && host_tail_ != nullptr) {
      host_tail_->changed(host_);
    }
    return adapter_->asleep() ? CLAP_PROCESS_SLEEP : CLAP_PROCESS_CONTINUE;
  }

  void flush(const clap_input_events* in, const clap_output_events* out) {
    adapter_->begin({}, {}, 0);
    finish_block(in, out, 0);
    if (active_ && !adapter_->asleep()) host_->request_process(host_);
  }

  // ---- Ports ----

  std::uint32_t audio_port_count(bool is_input) { return channel_count(is_input) > 0 ? 1 : 0; }

  bool audio_port(std::uint32_t index, bool is_input, clap_audio_port_info* info) {
    if (index >= audio_port_count(is_input)) return false;
    const std::uint32_t channels = channel_count(is_input);
    *info = {};
    copy_text(is_input ? "in" : "out", info->name);
    info->flags = CLAP_AUDIO_PORT_IS_MAIN;
    info->channel_count = channels;
    if (channels <= 2) info->port_type = channels == 1 ? CLAP_PORT_MONO : CLAP_PORT_STEREO;
    info->in_place_pair = channels == channel_count(!is_input) ? 0 : CLAP_INVALID_ID;
    return true;
  }

  std::uint32_t note_port_count(bool is_input) {
    return is_input && adapter_->has_note_input() ? 1 : 0;
  }

  // MIDI is preferred, as it brings bends, the pedal and controllers.
  bool note_port(std::uint32_t index, bool is_input, clap_note_port_info* info) {
    if (index >= note_port_count(is_input)) return false;
    *info = {0, CLAP_NOTE_DIALECT_CLAP | CLAP_NOTE_DIALECT_MIDI, CLAP_NOTE_DIALECT_MIDI, "notes"};
    return true;
  }

  // ---- Parameters ----

  std::uint32_t parameter_count() { return adapter_->parameters().size(); }

  bool parameter_info(std::uint32_t index, clap_param_info* info) {
    if (index >= parameter_count()) return false;
    const Parameter& parameter = adapter_->parameters()[index];
    *info = {};
    info->id = parameter.id;
    info->flags = CLAP_PARAM_IS_AUTOMATABLE | (parameter.is_stepped() ? CLAP_PARAM_IS_STEPPED : 0);
    copy_text(parameter.name, info->name);
    info->min_value = parameter.range.min;
    info->max_value = parameter.range.max;
    info->default_value = parameter.default_value;
    return true;
  }

  bool get_value(clap_id id, double* value) {
    const int index = adapter_->find(id);
    if (index >= 0) *value = adapter_->value(index);
    return index >= 0;
  }

  bool value_to_text(clap_id id, double value, char* text, std::uint32_t size) {
    const int index = adapter_->find(id);
    if (index < 0) return false;
    const Parameter& parameter = adapter_->parameters()[index];
    std::string shown = parameter.format(valid_value(parameter, value));
    if (!parameter.unit_label().empty()) shown.append(" ").append(parameter.unit_label());
    copy_text(shown, {text, size});
    return true;
  }

  bool text_to_value(clap_id id, const char* text, double* value) {
    const int index = adapter_->find(id);
    const auto parsed = index >= 0 ? adapter_->parameters()[index].parse(text) : std::nullopt;
    if (parsed) *value = *parsed;
    return parsed.has_value();
  }

  // ---- State ----

  bool save(const clap_ostream* stream) {
    plugin::write_state(adapter_->parameters(), adapter_->values(), [&](std::span<char> bytes) {
      return stream->write(stream, bytes.data(), bytes.size());
    });
    return true;
  }

  bool load(const clap_istream* stream) {
    const auto values = plugin::read_state(adapter_->parameters(), [&](std::span<char> bytes) {
      return stream->read(stream, bytes.data(), bytes.size());
    });
    for (int i = 0; i < std::ssize(values); ++i) adapter_->restore(i, values[i]);
    if (host_params_ != nullptr) host_params_->rescan(host_, CLAP_PARAM_RESCAN_VALUES);
    if (active_) host_->request_process(host_);  // it may be asleep, and now have a sound to make
    return true;
  }

 private:
  template <class Extension>
  const Extension* host_extension(const char* id) const {
    return static_cast<const Extension*>(host_->get_extension(host_, id));
  }

  std::uint32_t channel_count(bool is_input) const {
    return is_input ? adapter_->input_channels() : adapter_->output_channels();
  }

  // CLAP truncates a stepped value.
  static double valid_value(const Parameter& parameter, double value) {
    return parameter.constrain(parameter.is_stepped() ? std::trunc(value) : value);
  }

  void finish_block(const clap_input_events* in, const clap_output_events* out,
                    std::uint32_t last_frame) {
    const std::uint32_t count = in != nullptr ? in->size(in) : 0;
    for (std::uint32_t i = 0; i < count; ++i) {
      const clap_event_header* event = in->get(in, i);
      if (event != nullptr && event->space_id == CLAP_CORE_EVENT_SPACE_ID) take(*event);
    }
    adapter_->end();
    if (out == nullptr) return;
    adapter_->drain_changes([&](int index) {
      const clap_event_param_value change{
          .header = {sizeof change, last_frame, CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_PARAM_VALUE,
                     CLAP_EVENT_DONT_RECORD},
          .param_id = adapter_->parameters()[index].id,
          .cookie = nullptr,
          .note_id = -1,
          .port_index = -1,
          .channel = -1,
          .key = -1,
          .value = adapter_->value(index)};
      out->try_push(out, &change.header);
    });
  }

  void take(const clap_event_header& event) {
    if (event.type == CLAP_EVENT_PARAM_VALUE) {
      const auto& change = reinterpret_cast<const clap_event_param_value&>(event);
      const int index = adapter_->find(change.param_id);
      if (index < 0) return;
      adapter_->set(event.time, index, valid_value(adapter_->parameters()[index], change.value));
    } else if (event.type == CLAP_EVENT_MIDI) {
      adapter_->midi(event.time, reinterpret_cast<const clap_event_midi&>(event).data);
    } else if (event.type == CLAP_EVENT_NOTE_ON) {
      const auto& note = reinterpret_cast<const clap_event_note&>(event);
      adapter_->note(event.time, true, std::max<int>(note.channel, 0), note.key, note.velocity);
    } else if (event.type == CLAP_EVENT_NOTE_OFF || event.type == CLAP_EVENT_NOTE_CHOKE) {
      release(reinterpret_cast<const clap_event_note&>(event));
    }
  }

  void release(const clap_event_note& note) {
    for (int channel = 0; channel < 16; ++channel) {
      for (int key = 0; key < 128 && matches(note.channel, channel); ++key) {
        if (matches(note.key, key)) adapter_->note(note.header.time, false, channel, key, 0);
      }
    }
  }

  clap_plugin handle_;
  const clap_host* host_;
  const clap_host_params* host_params_ = nullptr;
  const clap_host_latency* host_latency_ = nullptr;
  const HostTail* host_tail_ = nullptr;
  std::optional<plugin::Adapter> adapter_;
  bool active_ = false;
  std::uint32_t told_tail_ = 0;
};

// kCall<&Plugin::method> is the C function that calls it. An exception makes it return false.
template <auto Method>
struct Call;

template <class Result, class... Arguments, Result (Plugin::*Method)(Arguments...)>
struct Call<Method> {
  static Result CLAP_ABI function(const clap_plugin* handle, Arguments... arguments) {
    const auto call = [&] {
      return (static_cast<Plugin*>(handle->plugin_data)->*Method)(arguments...);
    };
    if constexpr (std::is_same_v<Result, bool>) {
      return plugin::or_else(false, call);
    } else {
      return call();
    }
  }
};

template <auto Method>
constexpr auto kCall = Call<Method>::function;

const void* get_extension(const clap_plugin* /*handle*/, const char* name) {
  static constexpr clap_plugin_audio_ports kAudioPorts{kCall<&Plugin::audio_port_count>,
                                                       kCall<&Plugin::audio_port>};
  static constexpr clap_plugin_note_ports kNotePorts{kCall<&Plugin::note_port_count>,
                                                     kCall<&Plugin::note_port>};
  static constexpr clap_plugin_params kParams{.count = kCall<&Plugin::parameter_count>,
                                              .get_info = kCall<&Plugin::parameter_info>,
                                              .get_value = kCall<&Plugin::get_value>,
                                              .value_to_text = kCall<&Plugin::value_to_text>,
                                              .text_to_value = kCall<&Plugin::text_to_value>,
                                              .flush = kCall<&Plugin::flush>};
  static constexpr clap_plugin_state kState{kCall<&Plugin::save>, kCall<&Plugin::load>};
  static constexpr clap_plugin_latency kLatency{kCall<&Plugin::latency>};
  static constexpr PluginTail kTail{kCall<&Plugin::tail>};
  static constexpr PluginRender kRender{[](const clap_plugin*) { return false; },
                                        kCall<&Plugin::set_render_mode>};
  const std::string_view id = name;
  if (id == CLAP_EXT_AUDIO_PORTS) return &kAudioPorts;
  if (id == CLAP_EXT_NOTE_PORTS) return &kNotePorts;
  if (id == CLAP_EXT_PARAMS) return &kParams;
  if (id == CLAP_EXT_STATE) return &kState;
  if (id == CLAP_EXT_LATENCY) return &kLatency;
  if (id == kTailExtension) return &kTail;
  if (id == kRenderExtension) return &kRender;
  return nullptr;
}

}  // namespace

const clap_plugin* create_plugin(const clap_plugin_descriptor* descriptor, const clap_host* host) {
  const clap_plugin functions{
      .desc = descriptor,
      .plugin_data = nullptr,
      .init = kCall<&Plugin::init>,
      .destroy =
          [](const clap_plugin* handle) { delete static_cast<Plugin*>(handle->plugin_data); },
      .activate = kCall<&Plugin::activate>,
      .deactivate = kCall<&Plugin::deactivate>,
      .start_processing = [](const clap_plugin*) { return true; },
      .stop_processing = [](const clap_plugin*) {},
      .reset = kCall<&Plugin::reset>,
      .process = kCall<&Plugin::process>,
      .get_extension = get_extension,
      .on_main_thread = [](const clap_plugin*) {}};
  return (new Plugin(functions, host))->handle();
}

}  // namespace thrum::clap
