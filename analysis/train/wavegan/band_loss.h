// The warm start's loss: the distance between the powers of bands, at several resolutions in time.
// It is blind to phase, and summing bins into bands keeps it from fitting one recording's noise.
#pragma once

#include <span>
#include <vector>

#include "analysis/train/wavegan/band_powers.h"

namespace thrum::wavegan {

class BandLoss {
 public:
  BandLoss(int examples, int length, double rate);

  // Each span holds all the examples, end to end. Writes the loss's gradient by `made`.
  double measure(std::span<const float> made, std::span<const float> target,
                 std::span<float> gradient);

 private:
  int length_;
  std::vector<std::vector<BandPowers>> examples_;
};

}  // namespace thrum::wavegan
