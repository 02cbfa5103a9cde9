// What MIDI messages do to a patch's inputs, in live play and in scores alike.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "graph/engine/instance.h"

namespace thrum {

// Listens on all sixteen channels.
//  - A note sets the `from_note` inputs, then fires each trigger that names this note or none.
//  - Pitches follow the latest note that a key or the sustain pedal holds, and its channel's bend.
//    Gates are open while there is one.
//  - Events carry their Note, from which a pool of voices plays each note apart.
//  - A controller sweeps the inputs that name it. If no input names one, controllers 20 to 31,
//    which MIDI leaves undefined, take the choices and the numbers with a min and max, in order.
class MidiMap {
 public:
  // Allocates. Numbers moved by a controller glide over `glide_frames`, to hide its 128 steps.
  explicit MidiMap(std::span<const Input> inputs, int glide_frames = 0);

  // The events for one whole message, status byte first, all at `frame`; valid until the next
  // call. Messages that mean nothing to the patch give none. Safe on the audio thread.
  std::span<const Event> translate(std::span<const std::uint8_t> message,
                                   std::int64_t frame = 0) noexcept;

  // The controller that moves an input, declared or by default.
  std::optional<int> controller(int input) const { return inputs_.at(input).cc; }
  // The most events that one message can give.
  std::size_t max_events() const { return events_.size(); }

  // Takes over the held notes of the map of another version of the patch. Safe on the audio thread.
  void adopt(const MidiMap& old) noexcept { keyboard_ = old.keyboard_; }

 private:
  static constexpr int kChannels = 16;
  static constexpr int kMaxHeld = 128;
  static constexpr int kNoParameter = 0x3FFF;

  struct Held {
    std::uint8_t channel = 0;
    std::uint8_t key = 0;
    bool down = true;  // else the pedal holds it
  };
  struct Channel {
    bool pedal = false;
    std::uint8_t bend_range_semitones = 2;
    std::uint8_t bend_range_cents = 0;
    std::uint16_t parameter = kNoParameter;  // the registered one that data entry sets
    float wheel = 0;                         // -1 to 1
  };
  struct Keyboard {
    std::array<Channel, kChannels> channels{};
    std::array<Held, kMaxHeld> held{};  // oldest first
    int held_count = 0;
    std::optional<Held> latest{};  // whose pitch the inputs have, even after its release
  };

  std::span<Held> held() noexcept { return std::span(keyboard_.held).first(keyboard_.held_count); }
  Note note_of(Note::Action action, Held key) const noexcept;

  void note_on(Held key, std::uint8_t velocity) noexcept;
  template <class Ends>
  void end_notes(Ends ends) noexcept;
  void release_keys() noexcept;
  void bend(std::uint8_t channel) noexcept;
  void control(std::uint8_t channel, int number, int value) noexcept;
  void set_gates(bool open, const Note& note) noexcept;
  void set_pitches(const Note& cause, int ramp_frames) noexcept;
  void emit(std::size_t input, double value, int ramp_frames = 0, const Note& note = {}) noexcept;

  std::vector<Input> inputs_;
  int glide_frames_;
  Keyboard keyboard_;
  std::vector<Event> events_;
  std::size_t event_count_ = 0;
};

}  // namespace thrum
