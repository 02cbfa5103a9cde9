// Levels of bands over time, and the small statistics that are taken of them.
#pragma once

#include <span>
#include <vector>

#include "analysis/fit/atoms/model.h"
#include "analysis/measure/series.h"

namespace thrum::atoms {

using Series = std::vector<float>;

// For each band between `edges_hz`, the power density in Hann frames of `size` samples that
// overlap by half. White noise reads 1.
std::vector<Series> band_powers(std::span<const float> samples, int size,
                                std::span<const double> edges_hz);

// The mean over `reach` entries either way, or as many as there are.
Series smooth(const Series& x, int reach);
// In nepers of amplitude, after adding `floor`.
Series to_levels(Series powers, double floor);
Series minus(Series a, const Series& b);
// The mean of a[i] times b[i + lag].
double mean_product(const Series& a, const Series& b, std::size_t lag = 0);

// The levels of the bed's bands, each over about a tenth of a second.
struct BedLevels {
  static constexpr int kFrameSize = 4096;
  static constexpr double kFramesPerSecond = 2 * kRate / kFrameSize;

  BedLevels(std::span<const float> samples, double floor);

  std::vector<Series> bands;
  Spectrum means{};
};

// The power density under which nothing counts: far below the mean of the strongest band.
double power_floor(std::span<const float> samples);

}  // namespace thrum::atoms
