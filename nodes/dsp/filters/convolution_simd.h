// The two inner loops of convolution.h.
#pragma once

#include <span>

namespace thrum {

// out[i] is the sum of taps[k] * in[i - k]. It reads and writes whole groups of 64 frames.
void convolve_directly(std::span<const float> taps, const float* in, int frames,
                       float* out) noexcept;

// sum += a * b, for spectra that are a multiple of 16 real parts and then the imaginary parts.
void add_product(const float* a, const float* b, std::span<float> sum) noexcept;

}  // namespace thrum
