#include "nodes/dsp/core/band_scale.h"

#include <cmath>

namespace thrum {
namespace {

constexpr double kErbCornerHz = 1000 / 4.37;
constexpr double kBarkCornerHz = 1960;

// Offsets and factors are left out, since they do not move evenly spaced points.
double to_scale(BandScale scale, double hz) {
  if (scale == BandScale::kLog) return std::log(hz);
  if (scale == BandScale::kErb) return std::log(hz + kErbCornerHz);
  if (scale == BandScale::kBark) return hz / (hz + kBarkCornerHz);
  return hz;
}

double to_hz(BandScale scale, double place) {
  if (scale == BandScale::kLog) return std::exp(place);
  if (scale == BandScale::kErb) return std::exp(place) - kErbCornerHz;
  if (scale == BandScale::kBark) return kBarkCornerHz * place / (1 - place);
  return place;
}

}  // namespace

std::vector<double> band_edges(BandScale scale, int bands, double low_hz, double high_hz) {
  const double low = to_scale(scale, low_hz);
  const double high = to_scale(scale, high_hz);
  std::vector<double> edges(bands + 1, high_hz);
  edges[0] = low_hz;
  for (int i = 1; i < bands; ++i) edges[i] = to_hz(scale, std::lerp(low, high, 1.0 * i / bands));
  return edges;
}

}  // namespace thrum
