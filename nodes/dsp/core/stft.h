// Short-time power spectra under a Hann window, one frame at a time.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "nodes/dsp/core/fft.h"

namespace thrum {

class Stft {
 public:
  // `size` is even. The window peaks at `gain`.
  explicit Stft(std::size_t size, float gain = 1);

  // The frame centred on sample `centre`, with silence beyond the ends. Valid until the next call.
  std::span<const float> power_at(std::span<const float> samples, std::size_t centre);

 private:
  RealFft fft_;
  std::vector<float> window_;
  std::vector<float> frame_;
  std::vector<std::complex<float>> bins_;
  std::vector<float> power_;
};

}  // namespace thrum
