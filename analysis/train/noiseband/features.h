// The controls that can be measured from a sound (Barahona-Ríos, section 7.3.1). Each has one
// value for each kHop samples, centred on the first of them.
#pragma once

#include <span>
#include <vector>

#include "nodes/dsp/core/fft.h"

namespace thrum::train {

// The A-weighted mean square in dB, from 128-point spectra, down to 90 dB under its highest.
std::vector<float> loudness_db(std::span<const float> sound, double rate);

// The spectral centroid, from 512-point spectra.
std::vector<float> centroid_hz(std::span<const float> sound, double rate);

class Spectrometer {
 public:
  explicit Spectrometer(int size);

  // Magnitudes under a Hann window centred on a sample, in silence beyond the sound's ends. White
  // noise reads its own RMS.
  const std::vector<float>& at(std::span<const float> sound, std::size_t centre);

 private:
  RealFft fft_;
  std::vector<float> window_;
  std::vector<float> frame_;
  std::vector<std::complex<float>> spectrum_;
  std::vector<float> magnitudes_;
};

}  // namespace thrum::train
