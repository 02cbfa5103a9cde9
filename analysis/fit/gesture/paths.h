// Where tones may lie in a sound: the courses of pitches, and of single spectral peaks.
#pragma once

#include <span>
#include <vector>

namespace thrum::gesture {

// A frequency in each of a row of evenly spaced frames.
struct Path {
  double first_seconds = 0;
  double hop_seconds = 0;
  std::vector<double> freqs_hz{};
  double strength = 0;  // of a peak; the stronger are taken first

  double last_seconds() const { return first_seconds + hop_seconds * (freqs_hz.size() - 1); }
  // Level beyond its ends.
  double hz_at(double seconds) const;
};

// The stretches that have a pitch from 75 Hz to 2 kHz, by Boersma's autocorrelation method
// ("Accurate short-term analysis of the fundamental frequency and the harmonics-to-noise ratio of a
// sampled sound") on a partly whitened spectrum.
std::vector<Path> find_pitches(std::span<const float> samples, double rate);

// The prominent peaks of `residual` under a window of `size` frames, linked from frame to frame,
// the strongest first. Peaks that are only the remains of what `original` held there are left out.
std::vector<Path> find_peaks(std::span<const float> residual, std::span<const float> original,
                             double rate, int size);

}  // namespace thrum::gesture
