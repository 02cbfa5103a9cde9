// Exponential movement, timed as everywhere in Thrum: by how long it takes to fall 60 dB.
#pragma once

#include <cmath>
#include <numbers>

namespace thrum {

inline constexpr double kSixtyDecibels = 1e-3;
// An exponential approach snaps to its target when this fraction is left: -120 dB.
inline constexpr double kSnapFraction = 1e-6;
inline constexpr double kMaxControlSeconds = 3600;

// The factor by which a distance shrinks on each frame.
class DecayFactor {
 public:
  // Costs next to nothing while the time stays the same.
  void set(float seconds, double rate) {
    if (seconds == seconds_) return;
    seconds_ = seconds;
    factor_ = seconds > 0 ? std::exp(-3 * std::numbers::ln10 / (seconds * rate)) : 0;
  }

  float seconds() const { return seconds_; }
  double factor() const { return factor_; }

 private:
  float seconds_ = 0;
  double factor_ = 0;
};

}  // namespace thrum
