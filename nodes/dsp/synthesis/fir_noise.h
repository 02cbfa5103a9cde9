// The filtered-noise synthesiser of DDSP (Engel, Hantrakul, Gu and Roberts, "DDSP: differentiable
// digital signal processing"): each hop of white noise rings a linear-phase filter of its own.
#pragma once

#include <complex>
#include <vector>

#include "nodes/dsp/core/fft.h"
#include "nodes/dsp/synthesis/noise_bank.h"

namespace thrum {

inline constexpr int kMinTaps = 64;
inline constexpr int kMaxTaps = 4096;

bool is_tap_count(int taps);

class FirNoise {
 public:
  // `taps` passes is_tap_count(). Allocates.
  explicit FirNoise(int taps);

  int taps() const { return static_cast<int>(window_.size()); }
  // How many samples later than a noise band's a frame's sound is centred.
  static int delay(int taps) { return (taps - kHop) / 2; }

  // Filters kHop samples of `noise` by taps() / 2 + 1 magnitudes, and writes the next kHop samples.
  void advance(const float* magnitudes, const float* noise, float* out) noexcept;
  void reset() noexcept;
  void continue_from(const FirNoise& old) noexcept;

 private:
  RealFft fft_;
  std::vector<float> window_;
  std::vector<std::complex<float>> spectrum_;
  std::vector<float> response_;
  std::vector<float> pending_;
};

}  // namespace thrum
