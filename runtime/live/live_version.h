// One version of a patch inside the LiveEngine, with all that the audio thread needs to play it.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "graph/engine/instance.h"
#include "runtime/live/due_events.h"
#include "runtime/score/midi_map.h"

namespace thrum {

// Inputs go by keys here: numbers that stand for one name and type in every version.
class LiveVersion {
 public:
  // The most frames that one call of render() plays.
  static constexpr int kChunkFrames = 4 * kMaxFrames;

  // Allocates. `keys` has one for each of the program's inputs.
  LiveVersion(const std::shared_ptr<const Program>& program, std::uint64_t seed,
              std::vector<int> keys, int glide_frames);

  Instance& instance() { return instance_; }
  bool endless() const { return endless_; }
  int key(int input) const { return keys_[input]; }

  // Everything below is safe on the audio thread.

  // Carries on from `old`.
  void adopt(const LiveVersion& old) noexcept;
  // Plays from the start, with the values that were set in `old`.
  void replay_after(const LiveVersion& old) noexcept;

  // Does nothing if this version has no such input.
  void set(int key, float value, int ramp_frames) noexcept;
  // Likewise, at a frame of the next render(); the event's input is a key. There must be room.
  void schedule(const Event& event) noexcept;
  bool has_room() const { return !due_.full(); }
  void fire_triggers() noexcept;
  void apply_midi(std::span<const std::uint8_t> message) noexcept;

  // Plays the frames from `offset` of the host's channels, and keeps the result for mix().
  void render(std::span<const float* const> in, int offset, int frames) noexcept;
  // Writes what the last render() gave for one of the host's `channels`.
  void mix(std::size_t channel, std::size_t channels, std::span<float> out) const noexcept;

 private:
  const std::vector<Input>& inputs() const { return instance_.program().inputs; }

  Instance instance_;
  bool endless_;
  MidiMap midi_;
  DueEvents due_;
  std::vector<int> keys_;
  std::vector<int> input_of_key_;
  std::vector<float> samples_;
  std::vector<const float*> in_;
  std::vector<float*> out_;
};

}  // namespace thrum
