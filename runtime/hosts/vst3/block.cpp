// A host gives a list for each parameter and one of notes, which are merged here in order of time.
// On one frame the preset comes first, then the other parameters, then notes.
#include "runtime/hosts/vst3/block.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "runtime/hosts/vst3/midi_parameters.h"

namespace thrum::vst3 {
namespace {

std::span<float* const> channels_of(const v3_audio_bus_buffers* buses, std::int32_t count) {
  if (count <= 0 || buses->num_channels <= 0 || buses->channel_buffers_32 == nullptr) return {};
  return {buses->channel_buffers_32, static_cast<std::size_t>(buses->num_channels)};
}

}  // namespace

bool BlockPlayer::Cursor::advance() {
  const v3_param_value_queue& functions = *v3_cpp_obj(queue);
  return next < functions.get_point_count(queue) &&
         functions.get_point(queue, next++, &frame, &position) == V3_OK;
}

BlockPlayer::BlockPlayer(plugin::Adapter& adapter) : adapter_(adapter) {
  cursors_.reserve(adapter.parameters().size() + MidiParameter::kCount);
}

void BlockPlayer::play(const v3_process_data& block) noexcept {
  const int frames = std::max(block.nframes, 0);
  const auto out = channels_of(block.outputs, frames > 0 ? block.num_output_buses : 0);
  adapter_.begin(frames > 0 ? inputs_of(block) : std::span<const float* const>(), out, frames);
  open_queues(block.input_params);
  take_notes(block.input_events);
  take_changes_through(std::numeric_limits<std::int32_t>::max());
  adapter_.end();
  report_changes(block.output_params, std::max(frames - 1, 0));
  if (out.empty()) return;
  block.outputs->channel_silence_bitset = 0;
  if (adapter_.output_channels() == 1 && out.size() == 2 && out[0] != nullptr &&
      out[1] != nullptr) {
    std::copy_n(out[0], frames, out[1]);
  }
}

std::span<const float* const> BlockPlayer::inputs_of(const v3_process_data& block) noexcept {
  const auto in = channels_of(block.inputs, block.num_input_buses);
  if (adapter_.input_channels() == 2 && in.size() == 1) {
    adapted_in_ = {in[0], in[0]};
    return adapted_in_;
  }
  if (adapter_.input_channels() == 1 && in.size() == 2 && in[0] != nullptr && in[1] != nullptr &&
      block.nframes <= std::ssize(mono_)) {
    for (int i = 0; i < block.nframes; ++i) mono_[i] = (in[0][i] + in[1][i]) / 2;
    adapted_in_ = {mono_.data()};
    return adapted_in_;
  }
  return {in.data(), in.size()};
}

void BlockPlayer::open_queues(v3_param_changes** changes) noexcept {
  const std::int32_t count = changes != nullptr ? v3_cpp_obj(changes)->get_param_count(changes) : 0;
  for (std::int32_t i = 0; i < count && cursors_.size() < cursors_.capacity(); ++i) {
    Cursor cursor{v3_cpp_obj(changes)->get_param_data(changes, i)};
    if (cursor.queue == nullptr || !cursor.advance()) continue;
    cursor.id = v3_cpp_obj(cursor.queue)->get_param_id(cursor.queue);
    cursor.parameter = adapter_.find(cursor.id);
    if (cursor.parameter < 0 && !MidiParameter::with_id(cursor.id)) continue;
    const bool is_preset = cursor.parameter >= 0 && adapter_.parameters()[cursor.parameter].kind ==
                                                        plugin::Parameter::Kind::kPreset;
    cursors_.insert(is_preset ? cursors_.begin() : cursors_.end(), cursor);
  }
}

void BlockPlayer::take_changes_through(std::int32_t frame) noexcept {
  while (!cursors_.empty()) {
    const auto first = std::ranges::min_element(cursors_, {}, &Cursor::frame);
    if (first->frame > frame) return;
    if (std::isfinite(first->position)) {
      if (first->parameter >= 0) {
        const plugin::Parameter& parameter = adapter_.parameters()[first->parameter];
        adapter_.set(first->frame, first->parameter, parameter.denormalize(first->position));
      } else {
        adapter_.midi(first->frame, MidiParameter::with_id(first->id)->message(first->position));
      }
    }
    if (!first->advance()) cursors_.erase(first);
  }
}

void BlockPlayer::take_notes(v3_event_list** events) noexcept {
  const std::int32_t count = events != nullptr ? v3_cpp_obj(events)->get_event_count(events) : 0;
  for (std::int32_t i = 0; i < count; ++i) {
    v3_event event{};
    if (v3_cpp_obj(events)->get_event(events, i, &event) != V3_OK) continue;
    if (event.type != V3_EVENT_NOTE_ON && event.type != V3_EVENT_NOTE_OFF) continue;
    take_changes_through(event.sample_offset);
    if (event.type == V3_EVENT_NOTE_ON) {
      const v3_event_note_on& note = event.note_on;
      adapter_.note(event.sample_offset, note.velocity > 0, note.channel, note.pitch,
                    note.velocity);
    } else {
      adapter_.note(event.sample_offset, false, event.note_off.channel, event.note_off.pitch, 0);
    }
  }
}

void BlockPlayer::report_changes(v3_param_changes** changes, std::int32_t frame) noexcept {
  if (changes == nullptr) return;
  adapter_.drain_changes([&](int index) {
    const plugin::Parameter& parameter = adapter_.parameters()[index];
    v3_param_id id = parameter.id;
    std::int32_t place = 0;
    v3_param_value_queue** queue = v3_cpp_obj(changes)->add_param_data(changes, &id, &place);
    if (queue == nullptr) return;
    v3_cpp_obj(queue)->add_point(queue, frame, parameter.normalize(adapter_.value(index)), &place);
  });
}

}  // namespace thrum::vst3
