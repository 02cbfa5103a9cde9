// One playing copy of a Program. One thread at a time may use it, except where noted.
//
// A patch that has nothing to play sleeps: time stands still for its nodes, and its outputs are
// zero. It falls asleep once it is silent(), has stayed 120 dB below its peak for a further second,
// is not endless, and holds no running clock or loop. A trigger, a changed value or an input sample
// other than zero wakes it on that frame. All this follows the sample clock, so every host and
// block size gives the same samples.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "graph/compiler/compile.h"
#include "graph/engine/notes.h"

namespace thrum {

// Sets a number or a choice, or fires a trigger with `value` as its velocity.
struct Event {
  std::int64_t frame = 0;
  int input = 0;
  float value = 1;
  int ramp_frames = 0;  // a number ramps to its value over this many frames
  Note note{};          // that caused it, if any
};

class Instance {
 public:
  // Allocates. Inputs start at their defaults, and no trigger is fired. A real-time instance starts
  // the patch's workers, if it has any, and gets ready for a first trigger; that may throw Error.
  explicit Instance(std::shared_ptr<const Program> program, std::uint64_t seed = 0,
                    RenderMode render_mode = RenderMode::kRealtime);
  Instance(Instance&&) noexcept;
  Instance& operator=(Instance&&) noexcept;
  ~Instance();

  const Program& program() const;

  // The paths of the nodes that went non-finite since the last call; each was silenced and reset.
  // Allocates. One other thread may call it while the audio thread plays.
  std::vector<std::string> drain_faults();
  // The takes that workers were late with or failed to make, under the same rules.
  WorkerUnderruns drain_underruns();

  // Starts the workers, and returns when their caches are full for the current input values. Throws
  // Error.
  void prepare();

  // Everything below is safe on the audio thread, in RenderMode::kRealtime.

  // An instance that was made offline needs prepare() before it plays in real time.
  void set_render_mode(RenderMode render_mode) noexcept;

  // Whether the patch, with its numbers and choices as they stand, keeps sounding after its
  // triggers and audio inputs stop.
  bool endless() const noexcept;

  // An event on the next frame. Values are clamped to the input's range; a bad index or a value
  // that is not finite is ignored. Triggers on one frame add their velocities. Setting the value
  // that an input already has is no event.
  void set(int input, float value, int ramp_frames = 0) noexcept;
  // Likewise; the event's frame is ignored. Of the notes that fire a trigger on one frame, the last
  // gives the velocity. A gate that notes close and open on one frame is closed for that frame.
  void set(const Event& event) noexcept;
  // The current value of a number or a choice, or the target of its ramp.
  float value(int input) const noexcept;

  // Plays any number of frames. `in` has a channel for each audio input and `out` one for each
  // output, in the patch's order; a missing or null one is silent or discarded. `events` are
  // sorted, with frames counted from the start of this call.
  void process(std::span<const float* const> in, std::span<float* const> out, int frames,
               std::span<const Event> events = {}) noexcept;

  // One instance's channels, as process() takes them.
  struct Job {
    Instance* instance;
    std::span<const float* const> in;
    std::span<float* const> out;
  };
  static constexpr std::size_t kMaxJobs = 32;
  // Gives the samples that process() would give each, with their like nodes side by side in SIMD
  // lanes. The instances differ from each other, and have one rate.
  static void process_together(std::span<const Job> jobs, int frames) noexcept;

  // From 1, which is everything, to 0. It lasts through restart(), but not through adopt().
  void set_detail(float level) noexcept;
  // The outputs' peak, which falls 60 dB a second.
  float recent_peak() const noexcept;

  // Frames played since construction or restart().
  std::int64_t clock() const noexcept;
  // Whether the sound has died away: 90 dB below its peak (or below full scale, if that is lower),
  // and for longer than any delay or pause inside the patch. It turns true only on
  // multiples of kMaxFrames, and false with sound, audio input or an event.
  bool silent() const noexcept;
  // The clock just after the last frame above that level, or after the last event if later.
  std::int64_t sounding_until() const noexcept;
  bool asleep() const noexcept;

  // Becomes what a new instance with this seed would be.
  void restart(std::uint64_t seed) noexcept;

  // Carries on from `old`, which plays another version of the patch at the same rate: takes its
  // clock, the state of nodes with the same path and type, and the values of inputs with the same
  // name and type that were moved from their defaults.
  void adopt(const Instance& old) noexcept;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace thrum
