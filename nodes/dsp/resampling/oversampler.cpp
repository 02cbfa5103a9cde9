#include "nodes/dsp/resampling/oversampler.h"

#include <cmath>
#include <numbers>
#include <span>

namespace thrum {
namespace {

// An elliptic half-band filter. `transition` is a fraction of the higher rate.
void design_half_band(double transition, std::span<float> coefficients) {
  const double k = std::pow(std::tan((1 - 2 * transition) * std::numbers::pi / 4), 2);
  const double root = std::pow(1 - k * k, 0.25);
  const double e = (1 - root) / (1 + root) / 2;
  const double nome = e + 2 * std::pow(e, 5) + 15 * std::pow(e, 9) + 150 * std::pow(e, 13);
  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    const double angle = (i + 1) * std::numbers::pi / (2 * coefficients.size() + 1);
    // A Jacobi sine, as a ratio of theta series.
    double above = 0;
    double below = -0.5;
    for (int m = 0; m < 6; ++m) {
      const double sign = m % 2 == 0 ? 1 : -1;
      above += sign * std::pow(nome, m * (m + 1) + 0.25) * std::sin((2 * m + 1) * angle);
      below += sign * std::pow(nome, m * m) * std::cos(2 * m * angle);
    }
    const double square = std::pow(above / below, 2);
    const double cosine = std::sqrt((1 - square * k) * (1 - square / k)) / (1 + square);
    coefficients[i] = (1 - cosine) / (1 + cosine);
  }
}

}  // namespace

Oversampler::Design Oversampler::design() {
  Design made{};
  design_half_band(0.04, made.steep);
  design_half_band(0.23, made.gentle);
  return made;
}

}  // namespace thrum
