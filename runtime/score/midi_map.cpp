// Notes, gates, pitch bend and controllers.
#include "runtime/score/midi_map.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace thrum {
namespace {

using Action = Note::Action;
using FromNote = Input::FromNote;

enum { kNoteOff = 0x80, kNoteOn = 0x90, kControlChange = 0xB0, kPitchBend = 0xE0 };
enum {
  kDataEntry = 6,
  kDataEntryFine = 38,
  kSustain = 64,
  kUnregisteredFine = 98,
  kUnregistered = 99,
  kRegisteredFine = 100,
  kRegistered = 101,
  kAllSoundOff = 120,
  kResetControllers = 121,
  kAllNotesOff = 123
};

constexpr int kBendRangeParameter = 0;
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

bool is_pitch(const Input& input) {
  return input.from_note == FromNote::kNumber || input.from_note == FromNote::kFreq ||
         input.from_note == FromNote::kRatio;
}

}  // namespace

MidiMap::MidiMap(std::span<const Input> inputs, int glide_frames)
    : inputs_(inputs.begin(), inputs.end()), glide_frames_(glide_frames) {
  assign_default_controllers(inputs_);
  // Lifting the pedal may end every note, each with an event for every gate.
  const auto gates = std::ranges::count(inputs_, FromNote::kGate, &Input::from_note);
  events_.resize(3 * inputs_.size() + gates * kMaxHeld);
}

std::span<const Event> MidiMap::translate(std::span<const std::uint8_t> message,
                                          std::int64_t frame) noexcept {
  if (message.size() < 3 || message[1] > 127 || message[2] > 127) return {};
  event_count_ = 0;
  const int kind = message[0] & 0xF0;
  const std::uint8_t channel = message[0] & 0x0F;
  if (kind == kNoteOn && message[2] > 0) {
    note_on({channel, message[1]}, message[2]);
  } else if (kind == kNoteOn || kind == kNoteOff) {
    for (Held& note : held()) {
      if (note.channel == channel && note.key == message[1]) note.down = false;
    }
    release_keys();
  } else if (kind == kControlChange) {
    control(channel, message[1], message[2]);
  } else if (kind == kPitchBend) {
    const int position = (message[2] << 7 | message[1]) - 0x2000;
    keyboard_.channels[channel].wheel = position / (position < 0 ? 8192.0F : 8191.0F);
    bend(channel);
  }

  const std::span events(events_.data(), event_count_);
  for (Event& event : events) event.frame = frame;
  return events;
}

Note MidiMap::note_of(Action action, Held key) const noexcept {
  const Channel& channel = keyboard_.channels[key.channel];
  const float range = channel.bend_range_semitones + channel.bend_range_cents / 100.0F;
  return {action, key.channel, key.key, 0, channel.wheel * range};
}

template <class Ends>
void MidiMap::end_notes(Ends ends) noexcept {
  for (int i = 0; i < keyboard_.held_count;) {
    const Held note = keyboard_.held[i];
    if (!ends(note)) {
      ++i;
      continue;
    }
    std::shift_left(held().begin() + i, held().end(), 1);
    set_gates(--keyboard_.held_count > 0, note_of(Action::kOff, note));
  }
}

void MidiMap::note_on(Held key, std::uint8_t velocity) noexcept {
  // A key that is struck again ends its earlier note. With no room, the oldest note ends.
  end_notes([&](Held note) { return note.channel == key.channel && note.key == key.key; });
  end_notes([&](Held) { return keyboard_.held_count == kMaxHeld; });
  // Only a key that is down makes the next note legato; the pedal does not.
  if (!held().empty() && std::ranges::none_of(held(), &Held::down)) {
    set_gates(false, note_of(Action::kOff, key));
  }
  keyboard_.held[keyboard_.held_count++] = key;
  keyboard_.latest = key;

  Note note = note_of(Action::kOn, key);
  note.velocity = velocity;
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    if (inputs_[i].from_note != FromNote::kNothing) emit(i, note_value(inputs_[i], note), 0, note);
  }
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    if (inputs_[i].type != Input::Type::kTrigger) continue;
    if (const float value = note_value(inputs_[i], note); value > 0) emit(i, value, 0, note);
  }
}

// Ends the notes that neither a key nor the pedal holds, and goes back to the latest of the rest.
void MidiMap::release_keys() noexcept {
  end_notes([&](Held note) { return !note.down && !keyboard_.channels[note.channel].pedal; });
  if (held().empty() || !keyboard_.latest) return;
  const Held latest = held().back();
  if (latest.channel == keyboard_.latest->channel && latest.key == keyboard_.latest->key) return;
  keyboard_.latest = latest;
  set_pitches(note_of(Action::kResume, latest), 0);
  set_gates(true, note_of(Action::kResume, latest));
}

void MidiMap::bend(std::uint8_t channel) noexcept {
  set_pitches(note_of(Action::kBend, {channel}), glide_frames_);
}

void MidiMap::control(std::uint8_t channel, int number, int value) noexcept {
  Channel& state = keyboard_.channels[channel];
  if (number == kSustain || number == kResetControllers) {
    state.pedal = number == kSustain && value >= 64;
    release_keys();
  }
  if (number == kResetControllers) {
    state.parameter = kNoParameter;
    if (std::exchange(state.wheel, 0) != 0) bend(channel);
  } else if (number == kAllSoundOff || number >= kAllNotesOff) {
    end_notes([&](Held note) { return note.channel == channel; });
    release_keys();
  } else if (number == kRegistered) {
    state.parameter = value << 7 | (state.parameter & 0x7F);
  } else if (number == kRegisteredFine) {
    state.parameter = (state.parameter & ~0x7F) | value;
  } else if (number == kUnregistered || number == kUnregisteredFine) {
    state.parameter = kNoParameter;
  } else if ((number == kDataEntry || number == kDataEntryFine) &&
             state.parameter == kBendRangeParameter) {
    if (number == kDataEntry) state.bend_range_semitones = value;
    state.bend_range_cents = number == kDataEntry ? 0 : value;
    if (state.wheel != 0) bend(channel);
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

void MidiMap::set_gates(bool open, const Note& note) noexcept {
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    if (inputs_[i].from_note == FromNote::kGate) emit(i, open ? 1 : 0, 0, note);
  }
}

void MidiMap::set_pitches(const Note& cause, int ramp_frames) noexcept {
  if (!keyboard_.latest) return;
  const Note latest = note_of(Action::kNone, *keyboard_.latest);
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    if (is_pitch(inputs_[i])) emit(i, note_value(inputs_[i], latest), ramp_frames, cause);
  }
}

void MidiMap::emit(std::size_t input, double value, int ramp_frames, const Note& note) noexcept {
  events_[event_count_++] = {0, static_cast<int>(input), static_cast<float>(value), ramp_frames,
                             note};
}

}  // namespace thrum
