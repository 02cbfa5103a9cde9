// A recording that can be read at any speed without aliasing, at a bounded cost: it is kept at
// successively halved rates, and a windowed sinc covers the last octave.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "nodes/dsp/resampling/sinc.h"

namespace thrum {

class Pyramid {
 public:
  // How far past its end a recording may be read, so that the sinc can ring out.
  static constexpr int kTailFrames = 16;

  // Prepares for steps of up to `fastest` frames. Allocates.
  Pyramid(std::span<const float> samples, double fastest);

  // How many frames on either side of a position bear on what is read there.
  static std::int64_t reach_frames(double fastest);

  // The recording at position + i * step, for each frame i of `scratch`. The result is in
  // `scratch`, or for a step of one from a whole frame, is the recording's own samples.
  const float* read(Position position, Position step, std::span<float> scratch) const noexcept;

 private:
  const std::vector<SincKernel>* kernels_;
  std::vector<std::vector<float>> levels_;  // padded with silence
};

}  // namespace thrum
