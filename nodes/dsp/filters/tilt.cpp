// The power gain of a real pole or zero is linear in p = sin^2(pi f / rate), so slopes are laid
// out over p. Near Nyquist p rises more slowly than f^2, and a zero on the far side makes that up.
#include "nodes/dsp/filters/tilt.h"

#include <bit>
#include <cmath>
#include <complex>
#include <numbers>

namespace thrum {
namespace {

// The root whose power gain is proportional to 1 + slope * p.
float root_for(double slope) {
  const double nyquist_gain = std::sqrt(1 + slope);
  return static_cast<float>((nyquist_gain - 1) / (nyquist_gain + 1));
}

float corner(double freq_hz, double rate) {
  return root_for(std::pow(rate / (std::numbers::pi * freq_hz), 2));
}

}  // namespace

Tilt Tilt::pink(double rate, double gain_at_1khz) {
  Roots poles{};
  Roots zeros{};
  // A pole every two octaves from 10 Hz, and a zero midway to the next.
  for (int i = 0; i < kMaxSections; ++i) {
    poles[i] = corner(10 << (2 * i), rate);
    zeros[i] = corner(20 << (2 * i), rate);
  }
  zeros.back() = root_for(-0.26);
  return {kMaxSections, poles, zeros, rate, gain_at_1khz};
}

Tilt Tilt::brown(double rate, double gain_at_1khz) {
  return {1, {corner(15, rate)}, {root_for(-0.44)}, rate, gain_at_1khz};
}

// The filter is gain * the product of (1 - zero / z) / (1 - pole / z).
Tilt::Tilt(int sections, const Roots& poles, const Roots& zeros, double rate, double gain_at_1khz) {
  const std::complex<double> z = std::polar(1.0, 2 * std::numbers::pi * 1000 / rate);
  double gain = gain_at_1khz;
  for (int i = 0; i < sections; ++i) gain *= std::abs(z - poles[i]) / std::abs(z - zeros[i]);
  direct_ = static_cast<float>(gain);
  for (int i = 0; i < sections; ++i) {
    double weight = gain;
    for (int k = 0; k < sections; ++k) {
      weight *= (poles[i] - zeros[k]) / (k == i ? 1 : poles[i] - poles[k]);
    }
    poles_[i] = static_cast<float>(poles[i]);
    weights_[i] = static_cast<float>(weight);
  }
}

void Tilt::run(Memory& memory, float* samples, int frames) const noexcept {
  using Four = float __attribute__((vector_size(16)));
  struct Eight {
    Four first;
    Four second;
  };
  const auto poles = std::bit_cast<Eight>(poles_);
  const auto weights = std::bit_cast<Eight>(weights_);
  const float direct = direct_;
  auto [first, second] = std::bit_cast<Eight>(memory);
  for (int frame = 0; frame < frames; ++frame) {
    const float x = samples[frame];
    const Four heard = first * weights.first + second * weights.second;
    samples[frame] = direct * x + ((heard[0] + heard[2]) + (heard[1] + heard[3]));
    first = first * poles.first + x;
    second = second * poles.second + x;
  }
  memory = std::bit_cast<Memory>(Eight{first, second});
}

}  // namespace thrum
