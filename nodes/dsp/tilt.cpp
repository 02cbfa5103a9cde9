// The power gain of a real pole or zero is linear in p = sin^2(pi f / rate), so slopes are laid
// out over p. Near Nyquist p rises more slowly than f^2, and a zero on the far side makes that up.
#include "nodes/dsp/tilt.h"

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
  Tilt tilt;
  tilt.sections_ = kMaxSections;
  // A pole every two octaves from 10 Hz, and a zero midway to the next.
  for (int i = 0; i < kMaxSections; ++i) {
    tilt.poles_[i] = corner(10 << (2 * i), rate);
    tilt.zeros_[i] = corner(20 << (2 * i), rate);
  }
  tilt.zeros_.back() = root_for(-0.26);
  tilt.set_gain(rate, gain_at_1khz);
  return tilt;
}

Tilt Tilt::brown(double rate, double gain_at_1khz) {
  Tilt tilt;
  tilt.sections_ = 1;
  tilt.poles_[0] = corner(15, rate);
  tilt.zeros_[0] = root_for(-0.44);
  tilt.set_gain(rate, gain_at_1khz);
  return tilt;
}

void Tilt::set_gain(double rate, double gain_at_1khz) {
  const std::complex<double> z = std::polar(1.0, 2 * std::numbers::pi * 1000 / rate);
  for (int i = 0; i < sections_; ++i) {
    gain_at_1khz *= std::abs(z - double{poles_[i]}) / std::abs(z - double{zeros_[i]});
  }
  gain_ = static_cast<float>(gain_at_1khz);
}

void Tilt::run(Memory& memory, float* samples, int frames) const noexcept {
  // With the count of sections known, their state stays in registers.
  const auto run_sections = [&](auto count) {
    Memory state = memory;
    const Tilt tilt = *this;
    for (int frame = 0; frame < frames; ++frame) {
      float x = samples[frame] * tilt.gain_;
#pragma GCC unroll 8
      for (int i = 0; i < decltype(count)::value; ++i) {
        const float y = x + state[i];
        state[i] = tilt.poles_[i] * y - tilt.zeros_[i] * x;
        x = y;
      }
      samples[frame] = x;
    }
    memory = state;
  };
  if (sections_ == 1) return run_sections(std::integral_constant<int, 1>());
  run_sections(std::integral_constant<int, kMaxSections>());
}

}  // namespace thrum
