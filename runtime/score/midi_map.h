// What MIDI messages do to a patch's inputs, in live play and in scores alike.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "graph/engine/instance.h"

namespace thrum {

// Listens on all sixteen channels.
//  - A note sets the `from_note` inputs, then fires each trigger that names this note or none.
//  - Gates are open while a key or the sustain pedal holds a note.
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
  void adopt(const MidiMap& old) noexcept { keys_ = old.keys_; }

 private:
  static constexpr int kChannels = 16;
  struct Keys {
    std::bitset<128> down;
    bool pedal = false;
    bool sustained = false;  // the pedal holds a note whose key is up
  };

  void note_on(int note, int velocity) noexcept;
  void control(Keys& keys, int number, int value) noexcept;
  void close_gates() noexcept;
  bool holding() const noexcept;
  void emit(std::size_t input, double value, int ramp_frames = 0) noexcept;

  std::vector<Input> inputs_;
  int glide_frames_;
  std::array<Keys, kChannels> keys_{};
  std::vector<Event> events_;
  std::size_t event_count_ = 0;
};

}  // namespace thrum
