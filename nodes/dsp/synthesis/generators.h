// Signals whose every sample follows from a counter, and so vectorise along time. Buffers are
// aligned to 64 bytes and padded to a multiple of 16 samples.
#pragma once

#include <cstdint>
#include <span>

namespace thrum {

// Samples `position` onward of the stream `key`, uniform within plus or minus `amplitude`. The
// stream repeats after 2^32 samples, so change the key before then.
void fill_white_noise(std::uint64_t key, std::uint32_t position, float amplitude, float* out,
                      int frames) noexcept;

// A phase of 2^32 is one cycle. For equal phases the two give equal samples.
void fill_sine(const std::uint32_t* phases, float* out, int frames) noexcept;
void fill_sine(std::uint32_t phase, std::uint32_t step, float* out, int frames) noexcept;

// Eases from one value to another over a cycle, by x^2 (3 - 2x) of the phase's top 24 bits, rounded
// as in plain C++.
void fill_eased(float from, float to, const std::uint32_t* phases, float* out, int frames) noexcept;

inline constexpr int kFallFrames = 32;

// For each of `starts`, kFallFrames samples of floor + start * shape[i], rounded as in plain C++.
// `shape` needs no alignment.
void fill_falls(float floor, std::span<const float> starts, const float* shape,
                float* out) noexcept;

}  // namespace thrum
