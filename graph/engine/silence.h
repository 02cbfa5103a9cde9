// Decides when a patch or a voice has finished sounding.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "graph/node/signal.h"
#include "graph/node/signal_math.h"

namespace thrum {

// Its threshold moves, and silent_at() is called, only at multiples of kMaxFrames; so neither
// depends on the host's blocks.
class SilenceDetector {
 public:
  // Longer than half a period of the lowest audible tone.
  static constexpr double kHoldSeconds = 0.05;

  // Silence lies `depth` times below the peak so far, or below full scale if that is lower.
  explicit SilenceDetector(float depth) : depth_(depth) {}

  std::int64_t sounding_until() const { return sounding_until_; }

  void wake(std::int64_t clock) { sounding_until_ = std::max(sounding_until_, clock); }

  // `level` is the signal's peak.
  void measure(const Signal& signal, float level, Block block) {
    peak_ = std::max(peak_, level);
    if (level <= threshold_) return;
    int end = block.frames;
    while (std::abs(signal[end - 1]) <= threshold_) --end;
    wake(block.clock + end);
  }

  // From the next silent_at().
  void set_depth(float depth) { depth_ = depth; }

  // `gap_seconds()` is called only if the answer depends on it.
  template <class Gap>
  bool silent_at(std::int64_t clock, double rate, Gap gap_seconds) {
    threshold_ = std::max(kFloor, std::min(peak_, 1.0F) * depth_);
    const double quiet_seconds = static_cast<double>(clock - sounding_until_) / rate;
    return quiet_seconds > kHoldSeconds && quiet_seconds > kHoldSeconds + gap_seconds();
  }

 private:
  static constexpr float kFloor = 1e-10F;

  float depth_;
  float peak_ = 0;
  float threshold_ = kFloor;
  std::int64_t sounding_until_ = 0;
};

}  // namespace thrum
