// Tells whether a checkpoint was trained on the same data.
#pragma once

#include <fmt/core.h>

#include <span>
#include <string>

#include "base/random.h"

namespace thrum::train {

// A count and a random projection, which unlike a hash survives the last bits of another processor.
// Checkpoints store it, so each trainer keeps its number of decimals.
inline std::string fingerprint(std::size_t count, std::span<const float> values, int decimals) {
  double sum = 0;
  Random weights;
  for (const float value : values) sum += value * weights.bipolar();
  return fmt::format("{}/{:.{}f}", count, sum, decimals);
}

}  // namespace thrum::train
