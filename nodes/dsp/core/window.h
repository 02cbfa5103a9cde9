// The Hann window, and the fade that is half of it.
#pragma once

#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

namespace thrum {

// 0 at a `position` of 0, 1 at 0.5 and 0 again at 1.
inline double hann_at(double position) {
  return 0.5 - 0.5 * std::cos(2 * std::numbers::pi * position);
}

// A raised cosine from 0 to 1, as `position` goes from 0 to 1.
inline double hann_fade(double position) { return hann_at(position / 2); }

// Periodic, so that copies at a hop of size / 2 sum to 1.
template <class Sample = float>
std::vector<Sample> hann(std::size_t size) {
  std::vector<Sample> window(size);
  for (std::size_t i = 0; i < size; ++i) {
    window[i] = static_cast<Sample>(hann_at(static_cast<double>(i) / static_cast<double>(size)));
  }
  return window;
}

}  // namespace thrum
