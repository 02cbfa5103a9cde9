// Coefficients that move in straight lines between the points at which they are computed.
#pragma once

#include <array>
#include <cstddef>

namespace thrum {

template <class T, std::size_t kCount>
class Glide {
 public:
  using Values = std::array<T, kCount>;

  void jump(const Values& values) {
    now_ = target_ = values;
    step_ = {};
  }

  // Ends the last glide, and starts one that arrives after `frames` calls of next().
  void aim(const Values& values, int frames) {
    now_ = target_;
    target_ = values;
    for (std::size_t i = 0; i < kCount; ++i) step_[i] = (target_[i] - now_[i]) / frames;
  }

  const Values& target() const { return target_; }

  bool is_steady() const { return step_ == Values{}; }

  const Values& next() {
    for (std::size_t i = 0; i < kCount; ++i) now_[i] += step_[i];
    return now_;
  }

 private:
  Values now_{};
  Values target_{};
  Values step_{};
};

}  // namespace thrum
