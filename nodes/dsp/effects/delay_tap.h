// Reads a delay line between its samples, exactly at whole frames.
//
// Long delays use a windowed sinc that is flat to 0.42 of the rate. Short ones have too few newer
// frames for it, and use the longest centred Lagrange polynomial that fits. Neither adds gain, so
// both may stand in a feedback loop.
#pragma once

#include <array>

#include "nodes/dsp/effects/delay_line.h"
#include "nodes/dsp/resampling/sinc.h"

namespace thrum {

class DelayTap {
 public:
  // How much older than its delay a tap reads.
  static constexpr int kReachFrames = DelayLine::kWindowFrames / 2;

  // May allocate.
  DelayTap();

  // `age` is at least 1, the newest frame, and at most line.max_age() - kReachFrames.
  float read(const DelayLine& line, double age) noexcept;

 private:
  void design_lagrange(double age, int half);

  const SincKernel* sinc_;
  double lagrange_age_ = 0;
  std::array<float, DelayLine::kWindowFrames> lagrange_{};
};

}  // namespace thrum
