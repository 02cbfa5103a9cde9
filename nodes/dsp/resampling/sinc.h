// Band-limited reading between samples, with a Kaiser-windowed sinc.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace thrum {

// A place in a signal, in frames. Fixed point, so that steps add up exactly.
using Position = std::int64_t;
inline constexpr int kPositionBits = 32;
inline constexpr Position kOneFrame = Position{1} << kPositionBits;

class SincKernel {
 public:
  static constexpr int kPhaseBits = 7;

  // `taps` is a multiple of 16. The gain is one half at `cutoff`, a fraction of Nyquist; a larger
  // `beta` trades a wider transition for less ripple. Allocates.
  SincKernel(int taps, double cutoff, double beta);

  int taps() const { return taps_; }

  // The table, for kernels elsewhere: taps() weights for each phase, and for the next frame's
  // first.
  const float* weights() const { return reinterpret_cast<const float*>(table_.data()); }

  // out[i] is `samples` at position + i * step. It reads from taps() / 2 - 1 frames before each
  // position's whole frame to taps() / 2 after.
  void read(const float* samples, Position position, Position step,
            std::span<float> out) const noexcept;

 private:
  struct alignas(64) Chunk {
    float weights[16];
  };

  int taps_;
  std::vector<Chunk> table_;
};

}  // namespace thrum
