// Plays a patch that other threads edit and control while it sounds. It knows no device: whoever
// owns the audio thread calls process().
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/live/hot_swap.h"

namespace thrum {

class LiveEngine {
 public:
  // The length of a crossfade, of a number's glide and of the closing fade.
  static constexpr double kFadeSeconds = kCrossfadeSeconds;

  // What becomes of a one-shot that is loaded when nothing sounds.
  enum class IfSilent { kWait, kReplay };

  explicit LiveEngine(double rate, std::uint64_t seed = 0);
  LiveEngine(const LiveEngine&) = delete;
  LiveEngine& operator=(const LiveEngine&) = delete;
  // The audio and MIDI threads must have stopped calling.
  ~LiveEngine();

  // ---- Any thread but the audio thread. These may allocate, and lock each other out.

  // Hands over a new version of the patch, which takes the state of the one playing and fades in.
  // Of several loaded during one fade, only the last is heard. Throws Error, and changes nothing,
  // if the program was compiled for another rate or a worker cannot start.
  void load(std::shared_ptr<const Program> program, IfSilent if_silent = IfSilent::kWait);
  // The latest loaded, or null.
  std::shared_ptr<const Program> program() const;
  // Whether the latest, with its inputs at their defaults, sounds without end.
  bool endless() const;

  // Sets a number or a choice of the latest program, or fires a trigger with `value` as its
  // velocity. It reaches the input of that name and type in whichever version then plays. Throws
  // Error for an unknown name; returns false if the audio thread is thousands of events behind.
  bool set(std::string_view input, float value, bool glide = true);
  // Fires every trigger on one frame, each with its default velocity.
  bool fire_triggers();

  // Plays sorted events, which index the latest program's inputs, at their frames on clock(). Call
  // it before the first process().
  void set_score(std::span<const Event> events);

  // Frees the versions that have faded out, as load() does too, and returns the paths of the nodes
  // that went non-finite since the last call.
  std::vector<std::string> collect();
  // The underruns of the patch's workers since the last call.
  WorkerUnderruns drain_underruns();

  // ---- Any thread; these never wait.

  // One whole message, from one thread at a time. Returns false if it had to be dropped.
  bool send_midi(std::span<const std::uint8_t> message) noexcept;

  // Fades out for good, from this frame on clock() or from now if that has passed.
  void stop(std::int64_t frame = 0) noexcept;
  bool stopped() const noexcept;

  // Frames played.
  std::int64_t clock() const noexcept;
  // Whether the sound has died away, and no edit, event or score is still to come.
  bool silent() const noexcept;
  // The largest magnitude played since the last call.
  float drain_peak() noexcept;
  // The part of real time that process() takes, averaged over about half a second.
  float cpu_load() const noexcept;

  // ---- The audio thread.

  // Fills every channel of `out`, none of which may be null or share memory with `in`. A mono patch
  // goes to the first two; channels beyond the last wrap around and are averaged. The patch's audio
  // inputs take the channels of `in` in order, or all the same one if there is only one.
  void process(std::span<const float* const> in, std::span<float* const> out, int frames) noexcept;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace thrum
