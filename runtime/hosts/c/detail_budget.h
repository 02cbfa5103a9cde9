// Lowers the detail of a group's members until they fit a share of the real time.
#pragma once

#include <algorithm>
#include <cmath>

namespace thrum::api {

class DetailBudget {
 public:
  // The time spent over the time played, smoothed.
  double load() const { return load_; }

  // After each block. A `budget` of 0 is none.
  void update(double budget, double spent_seconds, double played_seconds) {
    // One stalled block says little about the next.
    const double load = std::min(spent_seconds / played_seconds, 2 * std::max(budget, 1.0));
    load_ += (load - load_) * std::min(1.0, played_seconds / kSmoothingSeconds);
    if (budget == 0) {
      pressure_ = 0;
    } else if (load_ > budget) {
      pressure_ +=
          played_seconds / kLoweringSeconds * std::min(1.0, 0.1 + 2 * (load_ / budget - 1));
    } else if (load_ < kEasyShare * budget) {
      pressure_ -= played_seconds / kRaisingSeconds;
    }
    pressure_ = std::clamp(pressure_, 0.0, 1.0);
  }

  // For a member of this level, beside the loudest one's. The quietest give way first.
  float detail(float level, float loudest) const {
    if (pressure_ == 0) return 1;
    const double under_db = std::min(60.0, 20 * std::log10((loudest + 1e-9) / (level + 1e-9)));
    return static_cast<float>(std::max(0.0, 1 - pressure_ * (1 + under_db / kDoublingDb)));
  }

 private:
  static constexpr double kSmoothingSeconds = 0.1;
  // From full detail to none, and back.
  static constexpr double kLoweringSeconds = 0.5;
  static constexpr double kRaisingSeconds = 4;
  static constexpr double kEasyShare = 0.9;
  // A member this far under the loudest loses detail twice as fast.
  static constexpr double kDoublingDb = 12;

  double load_ = 0;
  double pressure_ = 0;  // at 1, even the loudest has no detail
};

}  // namespace thrum::api
