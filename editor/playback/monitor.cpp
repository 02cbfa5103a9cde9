#include "editor/playback/monitor.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "runtime/live/hot_swap.h"

namespace thrum::editor {
namespace {

// Bass counts for little, as it does by ear, so that drums and explosions pass.
constexpr double kBassHz = 120;
constexpr double kPowerSeconds = 0.05;
constexpr double kTripPower = 0.16;  // -8 dB; a full-scale sine has 0.5
constexpr double kSafePower = 0.01;  // -20 dB, to which a sound that trips the guard is brought
constexpr double kReleasePower = 0.05;
constexpr double kAttackSeconds = 0.003;
constexpr double kRecoverySeconds = 0.15;

// Arrives at exactly 1, from where the guard changes no sample.
double recovered(double gain, double target, double share) {
  gain += (target - gain) * share;
  return gain > 0.9999 ? 1 : gain;
}

}  // namespace

void Monitor::process(float* left, float* right, int frames) noexcept {
  const double rate = rate_;
  const float level = level_;
  const bool guarded = guarded_;
  const float step = 1 / (kCrossfadeSeconds * rate);
  const double bass_share = 2 * std::numbers::pi * kBassHz / rate;
  for (int i = 0; i < frames; ++i) {
    const std::array<double, 2> sides{left[i], right[i]};
    double square = 0;
    for (int side = 0; side < 2; ++side) {
      // The offset keeps silence clear of denormals.
      const double treble = sides[side] - bass_[side] + 1e-20;
      bass_[side] += treble * bass_share;
      square = std::max(square, treble * treble);
    }
    // Capped, so that the guard recovers as soon from a huge signal as from a loud one.
    power_ += (std::min(square, 4.0) - power_ + 1e-20) / (kPowerSeconds * rate);
    tripped_ = guarded && power_ > (tripped_ ? kReleasePower : kTripPower);
    const double wanted = tripped_ ? std::sqrt(kSafePower / std::max(power_, 0.5)) : 1;
    duck_gain_ = wanted < duck_gain_ ? std::lerp(duck_gain_, wanted, 1 / (kAttackSeconds * rate))
                                     : recovered(duck_gain_, wanted, 1 / (kRecoverySeconds * rate));
    const double peak = std::max(std::abs(sides[0]), std::abs(sides[1]));
    peak_gain_ = recovered(peak_gain_, 1, 1 / (kRecoverySeconds * rate));
    if (guarded && peak * peak_gain_ > 1) peak_gain_ = 1 / peak;

    gain_ = std::clamp(level, gain_ - step, gain_ + step);
    left[i] = sides[0] * peak_gain_ * duck_gain_ * gain_;
    right[i] = sides[1] * peak_gain_ * duck_gain_ * gain_;
  }
  shown_guard_gain_ = peak_gain_ * duck_gain_;
}

}  // namespace thrum::editor
