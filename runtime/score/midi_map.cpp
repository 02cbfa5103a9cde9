// Notes, gates and controllers.
#include "runtime/score/midi_map.h"

#include <algorithm>
#include <cmath>

namespace thrum {
namespace {

enum { kNoteOff = 0x80, kNoteOn = 0x90, kControlChange = 0xB0 };
enum { kSustain = 64, kAllSoundOff = 120, kResetControllers = 121, kAllNotesOff = 123 };

constexpr int kFirstFreeController = 20;
constexpr int kLastFreeController = 31;
constexpr double kFullScale = 127;

void assign_default_controllers(std::vector<Input>& inputs) {
  if (std::ranges::any_of(inputs, [](const Input& input) { return input.cc.has_value(); })) return;
  int next = kFirstFreeController;
  for (Input& input : inputs) {
    const bool knob = input.type == Input::Type::kNumber &&
                      input.from_note == Input::FromNote::kNothing &&
                      std::isfinite(input.range.max - input.range.min);
    if ((knob || input.type == Input::Type::kChoice) && next <= kLastFreeController) {
      input.cc = next++;
    }
  }
}

// A patch must give a min and a max to a number that names a controller.
double sweep(const Input& input, double position) {
  const auto [low, high] = input.range;
  // Pitches, sizes and times that span a decade are heard in ratios.
  if (low > 0 && high >= 10 * low) return low * std::pow(high / low, position);
  return std::lerp(low, high, position);
}

std::optional<double> value_from_note(Input::FromNote kind, int note, int velocity) {
  switch (kind) {
    case Input::FromNote::kNumber:
      return note;
    case Input::FromNote::kFreq:
      return 440 * std::exp2((note - 69) / 12.0);
    case Input::FromNote::kRatio:
      return std::exp2((note - 60) / 12.0);
    case Input::FromNote::kVelocity:
      return velocity / kFullScale;
    case Input::FromNote::kGate:
      return 1;
    case Input::FromNote::kNothing:
      break;
  }
  return std::nullopt;
}

}  // namespace

MidiMap::MidiMap(std::span<const Input> inputs, int glide_frames)
    : inputs_(inputs.begin(), inputs.end()), glide_frames_(glide_frames) {
  assign_default_controllers(inputs_);
  // The pedal may both sweep a gate and close it.
  events_.resize(2 * inputs_.size());
}

std::span<const Event> MidiMap::translate(std::span<const std::uint8_t> message,
                                          std::int64_t frame) noexcept {
  if (message.size() < 3 || message[1] > 127 || message[2] > 127) return {};
  event_count_ = 0;
  const bool held = holding();
  const int kind = message[0] & 0xF0;
  Keys& keys = keys_[message[0] & 0x0F];
  if (kind == kNoteOn && message[2] > 0) {
    keys.down[message[1]] = true;
    note_on(message[1], message[2]);
  } else if (kind == kNoteOn || kind == kNoteOff) {
    keys.sustained |= keys.pedal && keys.down[message[1]];
    keys.down[message[1]] = false;
  } else if (kind == kControlChange) {
    control(keys, message[1], message[2]);
  }
  if (held && !holding()) close_gates();

  const std::span events(events_.data(), event_count_);
  for (Event& event : events) event.frame = frame;
  return events;
}

void MidiMap::note_on(int note, int velocity) noexcept {
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    if (inputs_[i].type != Input::Type::kNumber) continue;
    if (const auto value = value_from_note(inputs_[i].from_note, note, velocity)) emit(i, *value);
  }
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    if (inputs_[i].type == Input::Type::kTrigger && inputs_[i].note.value_or(note) == note) {
      emit(i, velocity / kFullScale);
    }
  }
}

void MidiMap::control(Keys& keys, int number, int value) noexcept {
  if (number == kSustain || number == kResetControllers) {
    keys.pedal = number == kSustain && value >= 64;
    keys.sustained &= keys.pedal;
  } else if (number == kAllSoundOff || number >= kAllNotesOff) {
    keys = {.down = {}, .pedal = keys.pedal};
  }
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    const Input& input = inputs_[i];
    if (input.cc != number) continue;
    if (input.type == Input::Type::kNumber) {
      emit(i, sweep(input, value / kFullScale), glide_frames_);
    } else if (input.type == Input::Type::kChoice) {
      emit(i, std::floor(value * input.options.size() / 128.0));
    }
  }
}

void MidiMap::close_gates() noexcept {
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    if (inputs_[i].from_note == Input::FromNote::kGate) emit(i, 0);
  }
}

bool MidiMap::holding() const noexcept {
  return std::ranges::any_of(keys_,
                             [](const Keys& keys) { return keys.sustained || keys.down.any(); });
}

void MidiMap::emit(std::size_t input, double value, int ramp_frames) noexcept {
  events_[event_count_++] = {0, static_cast<int>(input), static_cast<float>(value), ramp_frames};
}

}  // namespace thrum
