// Turns noise into a sound that has given texture statistics.
#pragma once

#include <cstdint>
#include <vector>

#include "analysis/fit/result.h"
#include "analysis/measure/texture/texture_statistics.h"

namespace thrum {

struct ImpositionOptions {
  double seconds = 16;   // rounded up a little, to a length that transforms quickly
  int iterations = 250;  // at most
  double goal_db = 30;   // it ends once every class has this SNR
  std::uint64_t seed = 0;
};

struct Imposition {
  std::vector<float> samples;  // one period, at TextureStatistics::kRate
  int iterations = 0;
};

Imposition impose_statistics(const TextureStatistics& target, const ImpositionOptions& options,
                             const FitProgress& progress = {});

}  // namespace thrum
