// Adds up many scaled runs of samples in one pass, in SIMD.
#pragma once

#include <span>

namespace thrum {

struct WeightedRun {
  const float* samples;
  float gain;
};

// out[i] = base[i] + the sum of gain * samples[i], rounded alike wherever the run is cut. `base`
// may be null for silence. Nothing may overlap `out`; any alignment will do.
void weighted_sum(const float* base, std::span<const WeightedRun> runs,
                  std::span<float> out) noexcept;

}  // namespace thrum
