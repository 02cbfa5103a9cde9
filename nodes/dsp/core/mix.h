// Sums and products of runs of samples, in SIMD.
#pragma once

#include <span>

namespace thrum {

// sum[i] += gain * samples[i], rounded alike wherever the run is cut. Any alignment will do.
void add_scaled(const float* samples, float gain, std::span<float> sum) noexcept;
// out[i] = a[i] * b[i], added to base[i] unless that is null. `out` may be any of the three.
void multiply_runs(const float* a, const float* b, const float* base,
                   std::span<float> out) noexcept;

}  // namespace thrum
