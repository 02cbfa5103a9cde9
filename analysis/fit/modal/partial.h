// A damped sinusoid in the form that the fit works on.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>

#include "base/audio/levels.h"

namespace thrum::modal {

using Complex = std::complex<double>;

inline constexpr double kLog60Decibels = 3 * std::numbers::ln10;

// Re(amplitude * exp((-damping + i * angle) * n)) at frame n.
struct Partial {
  double angle = 0;    // radians a frame
  double damping = 0;  // nepers a frame
  Complex amplitude{};
  double ridge = 1e-3;         // the share of the partial's energy that is added to the cost
  double error_reduction = 0;  // by how much the error would grow without it

  Complex exponent() const { return {-damping, angle}; }
  double energy() const { return std::norm(amplitude) / (4 * damping); }
  // How many of `frames` pass before it has fallen 120 dB.
  std::size_t span(std::size_t frames) const {
    return std::min<double>(frames, std::ceil(2 * kLog60Decibels / damping));
  }
};

// The share of one partial's energy that the other could stand for: 1 if alike, 0 if unrelated.
inline double overlap(const Partial& a, const Partial& b) {
  return 4 * a.damping * b.damping / std::norm(a.exponent() + std::conj(b.exponent()));
}

// The frequencies and decays that the fit may use.
struct Bounds {
  double min_angle;
  double max_angle;
  double min_damping;
  double max_damping;

  void apply(Partial& partial) const {
    partial.angle = std::clamp(partial.angle, min_angle, max_angle);
    // What dies within a cycle or two is a thump with no pitch, and belongs in the residue.
    const double most = std::max(min_damping, std::min(max_damping, partial.angle / 2));
    partial.damping = std::clamp(partial.damping, min_damping, most);
  }
};

}  // namespace thrum::modal
