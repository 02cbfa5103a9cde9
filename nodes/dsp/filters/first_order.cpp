#include "nodes/dsp/filters/first_order.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace thrum {
namespace {

// With t = tan(pi f / rate), the squared magnitude of a digital first-order filter is a ratio of
// terms 1 + u / corner, where u = t^2 / (1 + kBend t^2). The bilinear transform has no bend; this
// one keeps u nearly proportional to f^2, as the analogue filter has it.
constexpr double kBend = 0.53;

double bent_square(double freq_hz, double rate) {
  const double matched_hz = std::min(freq_hz, 0.4 * rate);
  const double t = std::tan(std::numbers::pi * matched_hz / rate);
  const double beyond = freq_hz / matched_hz;
  return t * t / (1 + kBend * t * t) * beyond * beyond;
}

// The filter whose squared magnitude is dc_gain^2 (1 + u per_zero) / (1 + u per_pole).
FirstOrder design(double dc_gain, double per_zero, double per_pole) {
  const double nyquist_gain = dc_gain * std::sqrt((kBend + per_zero) / (kBend + per_pole));
  return {.pole = static_cast<float>(1 / (1 + std::sqrt(kBend + per_pole))),
          .direct = static_cast<float>(nyquist_gain),
          .low = static_cast<float>(dc_gain - nyquist_gain)};
}

FirstOrder shelf(double freq_hz, double low_gain, double high_gain, double rate) {
  const double middle = bent_square(freq_hz, rate);
  const double rise = high_gain / low_gain;
  return design(low_gain, rise / middle, 1 / (rise * middle));
}

}  // namespace

std::complex<double> FirstOrder::response(double freq_hz, double rate) const {
  const double t = std::tan(std::numbers::pi * freq_hz / rate);
  return 1.0 * direct + 1.0 * low * pole / std::complex<double>(pole, t * (1 - pole));
}

FirstOrder low_shelf(double freq_hz, double gain, double rate) {
  return shelf(freq_hz, gain, 1, rate);
}

FirstOrder high_shelf(double freq_hz, double gain, double rate) {
  return shelf(freq_hz, 1, gain, rate);
}

FirstOrder one_pole_lowpass(double freq_hz, double rate) {
  return design(1, 0, 1 / bent_square(freq_hz, rate));
}

FirstOrder loop_loss(double trip_seconds, double decay_seconds, double damping, double rate) {
  constexpr double kDampedHz = 5000;
  // Losing more than this in one trip is not heard, and would push the shelf's pole into the bass.
  constexpr double kDeepestShelf = 0.01;
  const double gain = std::max(std::pow(1e-3, trip_seconds / decay_seconds), 1e-12);
  return shelf(kDampedHz, gain, gain * std::max(std::pow(gain, 8 * damping), kDeepestShelf), rate);
}

}  // namespace thrum
