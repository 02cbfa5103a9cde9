// The level of samples in memory.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "base/audio/audio.h"

namespace thrum {

// The largest magnitude; 0 if there are no samples.
inline float peak_of(std::span<const float> samples) {
  float peak = 0;
  for (const float sample : samples) peak = std::max(peak, std::abs(sample));
  return peak;
}

inline float peak_of(const Audio& audio) {
  float peak = 0;
  for (const std::vector<float>& channel : audio.channels) peak = std::max(peak, peak_of(channel));
  return peak;
}

// The sum of squares.
inline double energy_of(std::span<const float> samples) {
  double energy = 0;
  for (const double sample : samples) energy += sample * sample;
  return energy;
}

inline double energy_of(const Audio& audio) {
  double energy = 0;
  for (const std::vector<float>& channel : audio.channels) energy += energy_of(channel);
  return energy;
}

}  // namespace thrum
