// The delay lines of a ReverbTank, and the kernel that takes one chunk through them.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <vector>

namespace thrum::reverb {

inline constexpr int kChunkFrames = 32;
inline constexpr int kLines = 16;
// The banks are the taps on the input, two of diffusion, and the loop.
inline constexpr int kBanks = 4;
inline constexpr int kLoop = kBanks - 1;

using Chunk = std::array<float, kChunkFrames>;
using Row = std::array<float, kLines>;
using Ages = std::array<std::array<int, kLines>, kBanks>;

// Rings in one allocation, each written a chunk at a time. The first bank's taps share one ring.
// Clearing takes the same short time whatever their lengths.
class Lines {
 public:
  using Places = std::array<int, kLines>;  // indices into samples()

  static std::size_t bytes(const Ages& max_ages);
  explicit Lines(const Ages& max_ages);

  float* samples() { return chunks_[0].samples.data(); }

  // Where each line of a bank holds the chunk that starts at its age, which is at least a chunk.
  Places find(int bank, const std::array<int, kLines>& ages) const;
  // Where each line's next chunk goes; the ages then count from the end of that chunk. A ring's
  // first chunk must also be written after its end, so that no read has to wrap: `repeats` says
  // where, and is otherwise the same.
  void advance(int bank, Places& places, Places& repeats);

  void clear() noexcept;
  // Takes as much of the past of `old` as fits.
  void continue_from(const Lines& old) noexcept;

 private:
  struct alignas(64) AlignedChunk {
    Chunk samples;
  };
  struct Bank {
    Places starts;
    Places sizes;
    Places heads;
    int filled;
  };

  std::vector<AlignedChunk> chunks_;  // the first is silence
  std::array<Bank, kBanks> banks_{};
};

struct Taps {
  Ages ages{};
  std::array<Row, kBanks> gains{};
};

// What one chunk goes through.
struct Pass {
  const Taps* taps;
  const Taps* fading;  // or null
  float fade;          // the share of `fading` before the chunk
  float fade_step;     // what it loses over the chunk
  Row pole;            // of each loop line's damping, whose gain at 0 Hz is 1
  Row direct;
  // Each pair of lines is rotated by `turn`, which moves by `change` over the chunk.
  std::array<std::complex<float>, kLines / 2> turn;
  std::array<std::complex<float>, kLines / 2> change;
};

// Writes the left and right, and returns the largest sample that went round the loop. `memory` is
// that of the damping.
float circulate(const Chunk& in, const Pass& pass, Lines& lines, Row& memory,
                std::array<Chunk, 2>& out) noexcept;

}  // namespace thrum::reverb
