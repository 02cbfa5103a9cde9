// Reads a delay line between its samples, exactly at whole frames.
//
// Long delays use a windowed sinc that is flat to 0.42 of the rate. Short ones have too few newer
// frames for it, and use the longest centred Lagrange polynomial that fits. Neither adds gain, so
// both may stand in a feedback loop.
#pragma once

#include <span>

#include "nodes/dsp/effects/delay_line.h"
#include "nodes/dsp/resampling/sinc.h"

namespace thrum {

class DelayTap {
 public:
  // How much older than its delay a tap reads.
  static constexpr int kReachFrames = DelayLine::kWindowFrames / 2;

  // In one read().
  static constexpr int kMaxFrames = 32;

  // May allocate.
  DelayTap();

  // out[i] is what the line holds at ages[i] when it has had i - `written` more frames than now. An
  // age is at least 1, the newest frame, and at most line.max_age() - kReachFrames - `written`.
  void read(const DelayLine& line, std::span<const double> ages, int written,
            float* out) const noexcept;

  // How many of `ages` can be read before any of their frames is written: at least one.
  static std::size_t readable(std::span<const double> ages) {
    std::size_t count = 1;
    while (count < ages.size() && ages[count] >= static_cast<double>(kReachFrames + count)) ++count;
    return count;
  }

 private:
  const SincKernel* sinc_;
};

}  // namespace thrum
