// Maps keys to a version's inputs, and the host's channels to its own.
#include "runtime/live/live_version.h"

#include <algorithm>

namespace thrum {

LiveVersion::LiveVersion(const std::shared_ptr<const Program>& program, std::uint64_t seed,
                         std::vector<int> keys, int glide_frames)
    : instance_(program, seed),
      endless_(instance_.endless()),
      midi_(program->inputs, glide_frames),
      keys_(std::move(keys)),
      input_of_key_(keys_.empty() ? 0 : std::ranges::max(keys_) + 1, -1),
      samples_(program->outputs.size() * kChunkFrames),
      in_(std::ranges::count(program->inputs, Input::Type::kAudio, &Input::type)) {
  for (std::size_t i = 0; i < keys_.size(); ++i) input_of_key_[keys_[i]] = i;
  for (std::size_t i = 0; i < program->outputs.size(); ++i) {
    out_.push_back(&samples_[i * kChunkFrames]);
  }
}

void LiveVersion::adopt(const LiveVersion& old) noexcept {
  instance_.adopt(old.instance_);
  midi_.adopt(old.midi_);
}

void LiveVersion::replay_after(const LiveVersion& old) noexcept {
  midi_.adopt(old.midi_);
  for (std::size_t i = 0; i < old.inputs().size(); ++i) {
    const Input& input = old.inputs()[i];
    if (input.type != Input::Type::kNumber && input.type != Input::Type::kChoice) continue;
    const float value = old.instance_.value(i);
    if (value != static_cast<float>(input.default_value)) set(old.keys_[i], value, 0);
  }
  fire_triggers();
}

void LiveVersion::set(int key, float value, int ramp_frames) noexcept {
  if (key < std::ssize(input_of_key_) && input_of_key_[key] >= 0) {
    instance_.set(input_of_key_[key], value, ramp_frames);
  }
}

void LiveVersion::schedule(const Event& event) noexcept {
  if (event.input >= std::ssize(input_of_key_)) return;
  due_.add({event.frame, input_of_key_[event.input], event.value, event.ramp_frames, event.note});
}

void LiveVersion::fire_triggers() noexcept {
  for (std::size_t i = 0; i < inputs().size(); ++i) {
    if (inputs()[i].type == Input::Type::kTrigger) instance_.set(i, inputs()[i].default_value);
  }
}

void LiveVersion::apply_midi(std::span<const std::uint8_t> message) noexcept {
  for (const Event& event : midi_.translate(message)) instance_.set(event);
}

void LiveVersion::render(std::span<const float* const> in, int offset, int frames) noexcept {
  for (std::size_t i = 0; i < in_.size(); ++i) {
    const std::size_t channel = in.size() == 1 ? 0 : i;
    in_[i] = channel < in.size() && in[channel] != nullptr ? in[channel] + offset : nullptr;
  }
  due_.play(instance_, in_, out_, frames);
}

void LiveVersion::mix(std::size_t channel, std::size_t channels,
                      std::span<float> out) const noexcept {
  if (out_.size() == 1 && channel == 1) channel = 0;
  std::ranges::fill(out, 0);
  const std::size_t layers = (out_.size() + channels - 1) / channels;
  const float gain = 1.0F / layers;
  for (; channel < out_.size(); channel += channels) {
    for (std::size_t i = 0; i < out.size(); ++i) out[i] += gain * out_[channel][i];
  }
}

}  // namespace thrum
