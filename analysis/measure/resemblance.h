// Ways in which a synthesised sound can fail its recording that an embedding of timbre overlooks.
#pragma once

#include <array>
#include <complex>
#include <span>
#include <vector>

#include "nodes/dsp/core/fft.h"

namespace thrum {

// How a sound unfolds.
struct Course {
  Course(std::span<const float> samples, double rate);

  double seconds = 0;  // that hold all but a twentieth of its energy at either end
  // Of the slope of the waveform: high for a sound of sharp clicks, and low once they are smeared.
  double kurtosis_db = 0;
  // How far its loud tenths of a second lie above its quiet ones, up to 30 dB.
  double swing_db = 0;
  // The level of equal parts of twice that time, down to 30 dB under the loudest.
  std::array<double, 12> levels_db{};
};

// Finds pieces of a recording's very waveform in other sounds, even after a filter.
class ReplayFinder {
 public:
  ReplayFinder(std::span<const float> recording, double rate);

  // The share of the sound's loudest few tenths of a second that the recording holds.
  double replayed_share(std::span<const float> sound);

 private:
  std::size_t piece_;
  RealFft fft_;
  std::vector<std::complex<float>> spectrum_;  // of the whitened recording
  std::vector<float> norms_;                   // of the piece from each of its frames
};

}  // namespace thrum
