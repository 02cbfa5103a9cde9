// Adds one run of samples to another, in SIMD.
#pragma once

#include <span>

namespace thrum {

// sum[i] += gain * samples[i], rounded alike wherever the run is cut. Any alignment will do.
void add_scaled(const float* samples, float gain, std::span<float> sum) noexcept;
// Likewise, sum[i] += window[i] * samples[i].
void add_windowed(const float* samples, const float* window, std::span<float> sum) noexcept;

}  // namespace thrum
