// The bands and draws of the random equaliser, for the node and for its fitter.
#pragma once

#include <array>

#include "base/random.h"

namespace thrum {

inline constexpr int kEqBands = 10;
// Bands are an octave apart, and with this Q an octave wide.
inline constexpr double kEqQ = 1.4142;
inline constexpr double kEqDeepestDb = 60;

using EqCuts = std::array<double, kEqBands>;  // in dB, counted as positive

inline double eq_centre_hz(int band) { return 31.25 * (1 << band); }

// Each band's cut is uniform in decibels, from none to its deepest.
inline EqCuts draw_cuts(EqCuts deepest, Random& random) {
  for (double& cut : deepest) cut *= random.uniform();
  return deepest;
}

}  // namespace thrum
