// Which moments of one sound are alike: its events, and the places between which it can jump.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace thrum {

class SelfSimilarity {
 public:
  // In seconds.
  struct Stretch {
    double begin = 0;
    double end = 0;
  };

  struct Jump {
    double from = 0;
    double to = 0;
  };

  SelfSimilarity(std::span<const float> samples, double rate);

  // From 0 to 2: how far `other` is from `own` in its place, once their levels are matched. If it
  // is the shorter, it holds its last moment.
  double difference(Stretch own, Stretch other) const;

  // For playing without end, in order of `from`. The last leads far back, and none leads past it.
  // The time taken grows with the square of the length.
  std::vector<Jump> jumps() const;

 private:
  std::span<const float> frame(std::ptrdiff_t index) const;

  std::ptrdiff_t frames_ = 0;
  std::vector<float> loudness_;  // of each band, frame after frame
};

}  // namespace thrum
