// What travels along a wire during one block.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace thrum {

// The engine cuts the host's blocks at every multiple of this on the sample clock.
inline constexpr int kMaxFrames = 128;
// Costly coefficients follow their parameters at every multiple of this on the sample clock.
inline constexpr int kGridFrames = 32;
// The widest SIMD vector, in floats.
inline constexpr int kMaxLanes = 16;
// The rate at which levels are defined.
inline constexpr double kReferenceRate = 48000;

// One block of samples, or one value that holds for the whole block. A trigger is a signal that is
// zero except on the frames where it fires, which hold its velocity.
//
// Whether a run of equal samples arrives as a constant depends on where the host cuts its blocks,
// so a node may use constant() to save work but must compute the same samples either way.
class alignas(64) Signal {
 public:
  bool constant() const { return mask_ == 0; }
  bool silent() const { return mask_ == 0 && samples_[0] == 0; }

  float operator[](int frame) const { return samples_[frame & mask_]; }

  // For an aligned SIMD load of the frames from `frame`, a multiple of the vector's length. A
  // constant fills one whole vector, so kernels need no branch. Frames past the block's end may
  // be read and written, and hold anything.
  const float* at(int frame) const { return samples_.data() + (frame & mask_); }

  void set(float value) {
    std::fill_n(samples_.data(), kMaxLanes, value);
    mask_ = 0;
  }

  // The caller fills every frame of the block.
  float* write() {
    mask_ = ~0;
    return samples_.data();
  }

  // Like write(), with every frame zero.
  float* write_zeros() {
    samples_.fill(0);
    return write();
  }

  // Adds a pulse to a trigger that began the block with set(0).
  void fire(int frame, float velocity) {
    (constant() ? write_zeros() : write())[frame] += velocity;
  }

  // Becomes `frames` frames of `source`, from `offset`.
  void copy(const Signal& source, int frames, int offset = 0) {
    if (source.constant()) {
      set(source[0]);
    } else {
      std::copy_n(source.at(offset), frames, write());
    }
  }

 private:
  std::array<float, kMaxFrames> samples_{};
  int mask_ = 0;
};

class FaultLog;

// The level of detail. Below 1, nodes let go of what is least audible, and never with a click.
struct Detail {
  // What lies this far under the peak of its own source may go: nothing at full detail.
  float faint = 0;

  // From 70 dB just below 1, to 20 dB at 0.
  static Detail at(float level) { return {level >= 1 ? 0 : std::pow(10.0F, -1 - 2.5F * level)}; }
  bool is_full() const { return faint == 0; }
};

// What is let go falls 60 dB in this time: soon enough to save work, and too slowly to click.
inline constexpr double kDropSeconds = 0.05;

// The stretch of time that one call covers. It never crosses a multiple of kMaxFrames.
struct Block {
  int frames = 0;
  std::int64_t clock = 0;      // of the first frame
  FaultLog* faults = nullptr;  // where a node that holds other nodes reports theirs
  Detail detail{};
};

// Cuts the block at each firing of `trigger`, and calls span(begin, end, velocity) for each piece.
// The velocity is zero for a piece that no firing starts.
template <class Span>
void for_each_hit(const Signal& trigger, Block block, Span span) {
  int begin = 0;
  if (!trigger.silent()) {
    for (int frame = 1; frame < block.frames; ++frame) {
      if (trigger[frame] == 0) continue;
      span(begin, frame, trigger[begin]);
      begin = frame;
    }
  }
  span(begin, block.frames, trigger[begin]);
}

// Cuts frames [begin, end) at the control grid, and calls span(begin, end, on_grid) for each
// piece. A node's first block after a reset may start off the grid.
template <class Span>
void for_each_grid_step(Block block, int begin, int end, Span span) {
  while (begin < end) {
    const int phase = static_cast<int>((block.clock + begin) % kGridFrames);
    const int stop = std::min(end, begin + kGridFrames - phase);
    span(begin, stop, phase == 0);
    begin = stop;
  }
}

}  // namespace thrum
