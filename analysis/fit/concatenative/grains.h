// Finds, for each half grain of a recording, the others that could be played in its place.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "analysis/fit/result.h"
#include "nodes/texture/grain_table.h"

namespace thrum::texture {

// The ranks of equally long runs of a signal, ready for Spearman's correlation.
class RankedRuns {
 public:
  // Run i is the `size` samples from i * hop; `size` is at most 1200, which keeps sums in 32 bits.
  RankedRuns(std::span<const float> samples, int size, int hop);

  int count() const { return static_cast<int>(norms_.size()); }
  // 1 less the Spearman distance. Equal samples share a rank, and a flat run gives 0.
  float correlation(int a, int b) const;

 private:
  std::size_t stride_;
  std::vector<std::int16_t> ranks_;  // doubled and centred
  std::vector<float> norms_;
};

struct Grains {
  GrainTable table;
  double protected_share = 0;  // of the halves, which hold a transient and are never faded
};

// `rate` is at most 48 kHz. Without `plain`, neighbours must also match in level, and no join falls
// on a transient.
Grains find_grains(std::span<const float> samples, double rate, bool plain,
                   const FitProgress& progress = {});

}  // namespace thrum::texture
