// Lets a node that processes audio sleep while it has nothing to play.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>

#include "graph/node/signal.h"

namespace thrum {

// State below this (-180 dB) counts as having died away.
inline constexpr float kInaudible = 1e-9F;

// A node wakes on the first frame of sound and falls asleep only at multiples of kMaxFrames, so
// its output does not depend on where the host cuts its blocks.
class SleepTracker {
 public:
  bool awake() const { return awake_; }

  // The first frame that the node must process; block.frames if it may sleep on.
  int first_frame(const Signal& in, Block block) const {
    if (awake_) return 0;
    if (in.silent()) return block.frames;
    int frame = 0;
    while (frame < block.frames && in[frame] == 0) ++frame;
    return frame;
  }

  // Call before processing. True if the node was asleep until now.
  bool wake() {
    const bool was_asleep = !awake_;
    awake_ = true;
    return was_asleep;
  }

  // Counts frames for which the node's input, or what it feeds back, has been inaudible.
  void observe(float level, int frames = 1) {
    quiet_frames_ = std::abs(level) < kInaudible ? quiet_frames_ + frames : 0;
  }

  // Likewise for each of these.
  void observe(std::span<const float> levels) {
    std::size_t end = levels.size();
    while (end > 0 && std::abs(levels[end - 1]) < kInaudible) --end;
    quiet_frames_ = (end == 0 ? quiet_frames_ : 0) + static_cast<int>(levels.size() - end);
  }

  // Counts the frames from `begin` for which `in` has been exactly zero.
  void observe(const Signal& in, int begin, Block block) {
    int end = in.silent() ? begin : block.frames;
    while (end > begin && in[end - 1] == 0) --end;
    quiet_frames_ = (end == begin ? quiet_frames_ : 0) + block.frames - end;
  }

  // Whether the node may reset itself after this block, if it remembers `memory_frames`.
  bool may_sleep(Block block, std::int64_t memory_frames = 0) const {
    return quiet_frames_ > memory_frames && (block.clock + block.frames) % kMaxFrames == 0;
  }

 private:
  bool awake_ = false;
  std::int64_t quiet_frames_ = 0;
};

// Begins an output that is silent before frame `begin`.
inline float* write_from(Signal& out, int begin) {
  float* samples = out.write();
  std::fill_n(samples, begin, 0.0F);
  return samples;
}

}  // namespace thrum
