// One object is both VST3's processor and its edit controller. The two still keep their values
// apart, as hosts expect: the controller's only say what to show, and may lag behind the sound.
#include "runtime/hosts/vst3/plugin.h"

#include <fmt/core.h>
#include <travesty/component.h>
#include <travesty/edit_controller.h>
#include <travesty/unit.h>

#include <bit>
#include <limits>
#include <memory>

#include "runtime/hosts/plugin/state.h"
#include "runtime/hosts/vst3/block.h"
#include "runtime/hosts/vst3/com.h"
#include "runtime/hosts/vst3/midi_parameters.h"

namespace thrum::vst3 {
namespace {

using plugin::Parameter;
using std::int32_t;
using std::uint32_t;

constexpr int32_t kNone = -1;

v3_speaker_arrangement arrangement_of(int channels) {
  if (channels == 1) return V3_SPEAKER_M;
  return channels < 64 ? (v3_speaker_arrangement{1} << channels) - 1 : ~v3_speaker_arrangement{0};
}

// With `move`, a stream's read or write.
plugin::Transfer transfer(v3_bstream** stream, decltype(&v3_bstream::read) move) {
  return [=](std::span<char> bytes) {
    int32_t count = 0;
    // Some hosts call a short read a failure, so only the count is believed.
    if (stream != nullptr) {
      (v3_cpp_obj(stream)->*move)(stream, bytes.data(), static_cast<int32_t>(bytes.size()), &count);
    }
    return count;
  };
}

class Plugin {
 public:
  explicit Plugin(plugin::Package package)
      : adapter_(std::move(package)),
        parameters_(adapter_.parameters()),
        shown_(parameters_.size() + (follows_notes() ? MidiParameter::kCount : 0)),
        arrangements_{arrangement_of(adapter_.input_channels()),
                      arrangement_of(adapter_.output_channels())},
        channels_{adapter_.input_channels(), adapter_.output_channels()} {
    show(adapter_.values());
    for (int i = 0; i < std::ssize(shown_) - std::ssize(parameters_); ++i) {
      shown_[parameters_.size() + i] = MidiParameter(i).default_position();
    }
  }

  void* find(const v3_tuid iid) {
    const auto is = [&](const v3_tuid other) { return v3_tuid_match(iid, other); };
    if (is(v3_funknown_iid) || is(v3_plugin_base_iid) || is(v3_component_iid)) return &component_;
    if (is(v3_audio_processor_iid)) return &processor_;
    if (is(v3_process_context_requirements_iid)) return &requirements_;
    if (is(v3_edit_controller_iid)) return &controller_;
    if (is(v3_midi_mapping_iid)) return &midi_mapping_;
    return is(v3_unit_information_iid) ? &units_ : nullptr;
  }

  std::atomic<uint32_t> references = 1;

 private:
  bool follows_notes() const {
    return std::ranges::any_of(adapter_.program().inputs, [](const Input& input) {
      return input.from_note != Input::FromNote::kNothing;
    });
  }

  // ---- The component ----

  int32_t get_bus_count(int32_t media, int32_t direction) {
    if (direction != V3_INPUT && direction != V3_OUTPUT) return 0;
    if (media == V3_AUDIO) return channels_[direction] > 0 ? 1 : 0;
    return media == V3_EVENT && direction == V3_INPUT && adapter_.has_note_input() ? 1 : 0;
  }

  bool has_bus(int32_t media, int32_t direction, int32_t index) {
    return index == 0 && get_bus_count(media, direction) > 0;
  }

  v3_result get_bus_info(int32_t media, int32_t direction, int32_t index, v3_bus_info* info) {
    if (!has_bus(media, direction, index)) return kInvalidArgument;
    const int32_t channels = media == V3_AUDIO ? channels_[direction] : MidiParameter::kChannels;
    *info = {media, direction, channels, {}, V3_MAIN, V3_DEFAULT_ACTIVE};
    copy_text(media == V3_EVENT ? "notes" : direction == V3_INPUT ? "in" : "out", info->bus_name);
    return kOk;
  }

  v3_result activate_bus(int32_t media, int32_t direction, int32_t index, v3_bool /*on*/) {
    return has_bus(media, direction, index) ? kOk : kInvalidArgument;
  }

  v3_result set_active(v3_bool active) {
    if (active != 0) adapter_.activate();
    active_ = active != 0;
    return kOk;
  }

  v3_result set_state(v3_bstream** stream) {
    const auto values = plugin::read_state(parameters_, transfer(stream, &v3_bstream::read));
    for (int i = 0; i < std::ssize(values); ++i) adapter_.restore(i, values[i]);
    show(values);
    return kOk;
  }

  v3_result get_state(v3_bstream** stream) {
    plugin::write_state(parameters_, adapter_.values(), transfer(stream, &v3_bstream::write));
    return kOk;
  }

  // ---- The processor ----

  // Many hosts have only stereo tracks, so a mono patch takes stereo too, and a stereo effect mono.
  v3_result set_bus_arrangements(v3_speaker_arrangement* in, int32_t in_count,
                                 v3_speaker_arrangement* out, int32_t out_count) {
    if (in_count != get_bus_count(V3_AUDIO, V3_INPUT) || out_count != 1) return V3_FALSE;
    const std::array wanted{in_count > 0 ? *in : 0, *out};
    const std::array counts{std::popcount(wanted[V3_INPUT]), std::popcount(wanted[V3_OUTPUT])};
    const int inputs = adapter_.input_channels();
    const int outputs = adapter_.output_channels();
    if (counts[V3_INPUT] != inputs && counts[V3_INPUT] * inputs != 2) return V3_FALSE;
    if (counts[V3_OUTPUT] != outputs && (outputs != 1 || counts[V3_OUTPUT] != 2)) return V3_FALSE;
    arrangements_ = wanted;
    channels_ = counts;
    return kOk;
  }

  v3_result get_bus_arrangement(int32_t direction, int32_t index, v3_speaker_arrangement* found) {
    if (!has_bus(V3_AUDIO, direction, index)) return kInvalidArgument;
    *found = arrangements_[direction];
    return kOk;
  }

  v3_result can_process_sample_size(int32_t size) {
    return size == V3_SAMPLE_32 ? V3_TRUE : V3_FALSE;
  }

  uint32_t get_latency_samples() { return adapter_.program().latency_frames; }

  uint32_t get_tail_samples() {
    return adapter_.tail_frames().value_or(std::numeric_limits<uint32_t>::max());
  }

  v3_result setup_processing(v3_process_setup* setup) {
    if (setup->symbolic_sample_size != V3_SAMPLE_32) return V3_FALSE;
    const bool new_rate = setup->sample_rate != adapter_.program().rate;
    adapter_.set_rate(setup->sample_rate);
    if (active_ && new_rate) adapter_.activate();
    player_.set_max_frames(std::max(setup->max_block_size, 0));
    set_up_offline_ = setup->process_mode == V3_OFFLINE;
    return kOk;
  }

  v3_result process(v3_process_data* block) {
    if (block->nframes > 0 && block->symbolic_sample_size != V3_SAMPLE_32) return kInvalidArgument;
    adapter_.set_offline(set_up_offline_ || block->process_mode == V3_OFFLINE);
    player_.play(*block);
    return kOk;
  }

  // ---- The edit controller ----

  void show(const std::vector<double>& values) {
    for (std::size_t i = 0; i < values.size(); ++i) shown_[i] = parameters_[i].normalize(values[i]);
  }

  // Null for the MIDI parameters too.
  const Parameter* parameter_with(v3_param_id id) const {
    const int index = adapter_.find(id);
    return index >= 0 ? &parameters_[index] : nullptr;
  }

  std::atomic<double>* shown_with(v3_param_id id) {
    const auto midi = MidiParameter::with_id(id);
    const auto index = midi ? std::ssize(parameters_) + midi->index() : adapter_.find(id);
    return index >= 0 && index < std::ssize(shown_) ? &shown_[index] : nullptr;
  }

  v3_result set_component_state(v3_bstream** stream) {
    show(plugin::read_state(parameters_, transfer(stream, &v3_bstream::read)));
    return kOk;
  }

  int32_t get_parameter_count() { return static_cast<int32_t>(shown_.size()); }

  v3_result get_parameter_info(int32_t index, v3_param_info* info) {
    if (index < 0 || index >= get_parameter_count()) return kInvalidArgument;
    *info = {};
    if (index < std::ssize(parameters_)) {
      describe(parameters_[index], *info);
      return kOk;
    }
    const MidiParameter midi(index - static_cast<int>(parameters_.size()));
    info->param_id = midi.id();
    copy_text(fmt::format("MIDI {} {}", midi.name(), midi.channel() + 1), info->title);
    info->default_normalised_value = midi.default_position();
    info->flags = V3_PARAM_IS_HIDDEN;
    return kOk;
  }

  static void describe(const Parameter& parameter, v3_param_info& info) {
    info.param_id = parameter.id;
    copy_text(parameter.name, info.title);
    copy_text(parameter.name, info.short_title);
    copy_text(parameter.unit_label(), info.units);
    info.step_count = parameter.is_stepped() ? static_cast<int32_t>(parameter.range.max) : 0;
    info.default_normalised_value = parameter.normalize(parameter.default_value);
    info.flags = V3_PARAM_CAN_AUTOMATE;
    if (parameter.kind == Parameter::Kind::kChoice) info.flags |= V3_PARAM_IS_LIST;
    if (parameter.kind == Parameter::Kind::kPreset) {
      info.flags = V3_PARAM_IS_LIST | V3_PARAM_PROGRAM_CHANGE;
    }
  }

  v3_result to_text(v3_param_id id, double position, v3_str_128 text) {
    if (shown_with(id) == nullptr) return kInvalidArgument;
    const Parameter* parameter = parameter_with(id);
    copy_text(parameter != nullptr ? parameter->format(parameter->denormalize(position))
                                   : fmt::format("{:.3f}", position),
              {text, std::extent_v<v3_str_128>});
    return kOk;
  }

  v3_result from_text(v3_param_id id, std::int16_t* text, double* position) {
    const Parameter* parameter = parameter_with(id);
    const auto value = parameter != nullptr ? parameter->parse(to_utf8(text)) : std::nullopt;
    if (!value) return V3_FALSE;
    *position = parameter->normalize(*value);
    return kOk;
  }

  double to_plain(v3_param_id id, double position) {
    const Parameter* parameter = parameter_with(id);
    return parameter != nullptr ? parameter->denormalize(position) : position;
  }

  double from_plain(v3_param_id id, double value) {
    const Parameter* parameter = parameter_with(id);
    return parameter != nullptr ? parameter->normalize(value) : value;
  }

  double get_position(v3_param_id id) {
    const std::atomic<double>* shown = shown_with(id);
    return shown != nullptr ? shown->load() : 0;
  }

  v3_result set_position(v3_param_id id, double position) {
    std::atomic<double>* shown = shown_with(id);
    if (shown == nullptr || std::isnan(position)) return kInvalidArgument;
    const double before = shown->exchange(std::clamp(position, 0.0, 1.0));
    const Parameter* parameter = parameter_with(id);
    if (parameter == nullptr) return kOk;
    const double value = parameter->denormalize(position);
    // The processor gets no changes while it is inactive, but the session may be saved.
    if (!active_) adapter_.restore(adapter_.find(id), value);
    if (parameter->kind == Parameter::Kind::kPreset && value != parameter->denormalize(before)) {
      show_preset(static_cast<std::size_t>(value));
    }
    return kOk;
  }

  // The host learns of the new values from the processor's next block. Telling its handler here
  // would deadlock Ardour 7.
  void show_preset(std::size_t option) {
    for (int i = 0; i < std::ssize(parameters_); ++i) {
      const auto value = parameters_[i].value_in_preset(option);
      if (!value) continue;
      shown_[i] = parameters_[i].normalize(*value);
      if (active_) continue;
      adapter_.restore(i, *value);
      adapter_.mark_changed(i);
    }
  }

  v3_result parameter_for_midi(int32_t bus, std::int16_t channel, std::int16_t controller,
                               v3_param_id* id) {
    if (!has_bus(V3_EVENT, V3_INPUT, bus)) return V3_FALSE;
    if (const auto midi = MidiParameter::of(channel, controller); midi && shown_with(midi->id())) {
      *id = midi->id();
      return kOk;
    }
    const int index = adapter_.parameter_of_controller(controller);
    if (index < 0) return V3_FALSE;
    *id = parameters_[index].id;
    return kOk;
  }

  // ---- The one unit, whose programs are the presets ----

  const Parameter* presets() const {
    return parameters_.back().kind == Parameter::Kind::kPreset ? &parameters_.back() : nullptr;
  }

  int32_t program_list_id() const {
    return presets() != nullptr ? static_cast<int32_t>(presets()->id) : kNone;
  }

  v3_result get_unit_info(int32_t index, v3_unit_info* info) {
    if (index != 0) return kInvalidArgument;
    *info = {0, kNone, {}, program_list_id()};
    copy_text("Root", info->name);
    return kOk;
  }

  int32_t get_program_list_count() { return presets() != nullptr ? 1 : 0; }

  v3_result get_program_list_info(int32_t index, v3_program_list_info* info) {
    if (index != 0 || presets() == nullptr) return kInvalidArgument;
    *info = {program_list_id(), {}, static_cast<int32_t>(presets()->options.size())};
    copy_text("Presets", info->name);
    return kOk;
  }

  v3_result get_program_name(int32_t list, int32_t index, v3_str_128 name) {
    if (presets() == nullptr || list != program_list_id() || index < 0 ||
        index >= std::ssize(presets()->options)) {
      return kInvalidArgument;
    }
    copy_text(presets()->options[index], {name, std::extent_v<v3_str_128>});
    return kOk;
  }

  static constexpr v3_funknown kUnknown = Unknown<Plugin>::kTable;
  static constexpr v3_plugin_base kBase{Returns<kOk>(), Returns<kOk>()};
  static constexpr v3_component_cpp kComponent{
      kUnknown,
      kBase,
      {.get_controller_class_id = Returns<V3_NOT_IMPLEMENTED>(),
       .set_io_mode = Returns<V3_NOT_IMPLEMENTED>(),
       .get_bus_count = kCall<&Plugin::get_bus_count>,
       .get_bus_info = kCall<&Plugin::get_bus_info>,
       .get_routing_info = Returns<V3_NOT_IMPLEMENTED>(),
       .activate_bus = kCall<&Plugin::activate_bus>,
       .set_active = kCall<&Plugin::set_active>,
       .set_state = kCall<&Plugin::set_state>,
       .get_state = kCall<&Plugin::get_state>}};
  static constexpr v3_audio_processor_cpp kProcessor{
      kUnknown,
      {.set_bus_arrangements = kCall<&Plugin::set_bus_arrangements>,
       .get_bus_arrangement = kCall<&Plugin::get_bus_arrangement>,
       .can_process_sample_size = kCall<&Plugin::can_process_sample_size>,
       .get_latency_samples = kCall<&Plugin::get_latency_samples>,
       .setup_processing = kCall<&Plugin::setup_processing>,
       .set_processing = Returns<kOk>(),
       .process = kCall<&Plugin::process>,
       .get_tail_samples = kCall<&Plugin::get_tail_samples>}};
  static constexpr v3_process_context_requirements_cpp kRequirements{kUnknown, {Returns<0>()}};
  static constexpr v3_edit_controller_cpp kController{
      kUnknown,
      kBase,
      {.set_component_state = kCall<&Plugin::set_component_state>,
       .set_state = Returns<kOk>(),
       .get_state = Returns<kOk>(),
       .get_parameter_count = kCall<&Plugin::get_parameter_count>,
       .get_parameter_info = kCall<&Plugin::get_parameter_info>,
       .get_parameter_string_for_value = kCall<&Plugin::to_text>,
       .get_parameter_value_for_string = kCall<&Plugin::from_text>,
       .normalised_parameter_to_plain = kCall<&Plugin::to_plain>,
       .plain_parameter_to_normalised = kCall<&Plugin::from_plain>,
       .get_parameter_normalised = kCall<&Plugin::get_position>,
       .set_parameter_normalised = kCall<&Plugin::set_position>,
       .set_component_handler = Returns<kOk>(),
       .create_view = Returns<nullptr>()}};
  static constexpr v3_midi_mapping_cpp kMidiMapping{kUnknown, {kCall<&Plugin::parameter_for_midi>}};
  static constexpr v3_unit_information_cpp kUnits{
      kUnknown,
      {.get_unit_count = Returns<1>(),
       .get_unit_info = kCall<&Plugin::get_unit_info>,
       .get_program_list_count = kCall<&Plugin::get_program_list_count>,
       .get_program_list_info = kCall<&Plugin::get_program_list_info>,
       .get_program_name = kCall<&Plugin::get_program_name>,
       .get_program_info = Returns<V3_FALSE>(),
       .has_program_pitch_names = Returns<V3_FALSE>(),
       .get_program_pitch_name = Returns<V3_FALSE>(),
       .get_selected_unit = Returns<0>(),
       .select_unit = Returns<kOk>(),
       .get_unit_by_bus = Returns<V3_FALSE>(),
       .set_unit_program_data = Returns<V3_NOT_IMPLEMENTED>()}};

  Interface<Plugin> component_{&kComponent, this};
  Interface<Plugin> processor_{&kProcessor, this};
  Interface<Plugin> requirements_{&kRequirements, this};
  Interface<Plugin> controller_{&kController, this};
  Interface<Plugin> midi_mapping_{&kMidiMapping, this};
  Interface<Plugin> units_{&kUnits, this};

  plugin::Adapter adapter_;
  const std::vector<Parameter>& parameters_;
  BlockPlayer player_{adapter_};
  std::vector<std::atomic<double>> shown_;  // the positions of those, then of the MIDI parameters
  std::array<v3_speaker_arrangement, 2> arrangements_;  // by direction
  std::array<int, 2> channels_;
  std::atomic<bool> active_ = false;
  bool set_up_offline_ = false;
};

}  // namespace

void* create_plugin(plugin::Package package, const v3_tuid iid) {
  auto instance = std::make_unique<Plugin>(std::move(package));
  return instance->find(iid) != nullptr ? instance.release()->find(iid) : nullptr;
}

}  // namespace thrum::vst3
