// The phase of an oscillator or an LFO.
#pragma once

#include <array>
#include <cstdint>

#include "graph/node/setup.h"
#include "graph/node/signal.h"
#include "nodes/dsp/synthesis/generators.h"

namespace thrum {

// A cycle is 2^32. Integer sums are exact, so the phase is the same for any block size. A 64-bit
// copy corrects it at each multiple of kMaxFrames, so even the slowest cycle does not drift.
class PhaseAccumulator {
 public:
  using Phases = std::array<std::uint32_t, kMaxFrames>;

  struct Inputs {
    const Signal& freq_hz;
    const Signal& offset;   // in cycles
    const Signal& restart;  // a trigger
    double period_seconds;  // of a frame

    bool steady() const { return freq_hz.constant() && offset.constant() && restart.silent(); }
  };

  // In [0, 1).
  static double fraction(std::uint32_t phase) { return phase * 0x1p-32; }

  // `phases` is aligned to 64 bytes.
  void advance(const Inputs& inputs, Block block, Phases& phases) {
    if (inputs.steady()) {
      const auto [first, step] = advance_steadily(inputs, block);
      for (std::uint32_t i = 0; i < kMaxFrames; ++i) phases[i] = first + i * step;
      return;
    }
    align(block);
    std::uint64_t fine = fine_;
    std::uint32_t coarse = coarse_;
    const double steps_per_hz = inputs.period_seconds * kFineSteps;
    const std::uint32_t offset = inputs.offset.constant() ? top(to_phase(inputs.offset[0])) : 0;
    const float* freq_hz = inputs.freq_hz.at(0);
    const int moves = inputs.freq_hz.constant() ? 0 : ~0;
    for_each_hit(inputs.restart, block, [&](int begin, int end, float velocity) {
      if (velocity != 0) fine = coarse = 0;
#pragma GCC unroll 4
      for (int i = begin; i < end; ++i) {
        phases[i] = coarse + offset;
        const std::uint64_t step = from_fine_steps(freq_hz[i & moves] * steps_per_hz);
        fine += step;
        coarse += top(step);
      }
    });
    fine_ = fine;
    coarse_ = coarse;
    if (inputs.offset.constant()) return;
    for (int i = 0; i < block.frames; ++i) phases[i] += top(to_phase(inputs.offset[i]));
  }

  void advance_as_sine(const Inputs& inputs, Block block, float* out) {
    if (inputs.steady()) {
      const auto [first, step] = advance_steadily(inputs, block);
      fill_sine(first, step, out, block.frames);
    } else {
      alignas(64) Phases phases{};
      advance(inputs, block, phases);
      fill_sine(phases.data(), out, block.frames);
    }
  }

  // Likewise, but it need fill only the frames that a control-rate parameter reads.
  void advance_as_control_sine(const Inputs& inputs, Block block, float* out) {
    if (!inputs.steady() || block.clock % kControlFrames != 0)
      return advance_as_sine(inputs, block, out);
    const auto [first, step] = advance_steadily(inputs, block);
    constexpr int kPoints = kMaxFrames / kControlFrames;
    alignas(64) std::array<float, std::max(kPoints, kMaxLanes)> points;
    fill_sine(first, step * kControlFrames, points.data(), kPoints);
#pragma GCC unroll 8
    for (int i = 0; i < kPoints; ++i) out[i * kControlFrames] = points[i];
  }

 private:
  static std::uint32_t top(std::uint64_t phase) { return static_cast<std::uint32_t>(phase >> 32); }

  // Whole cycles fall off the top. Parameters' ranges keep `cycles` under 2^11.
  static constexpr double kFineSteps = 0x1p52;  // in a cycle
  static std::uint64_t to_phase(double cycles) { return from_fine_steps(cycles * kFineSteps); }
  static std::uint64_t from_fine_steps(double steps) {
    return static_cast<std::uint64_t>(static_cast<std::int64_t>(steps)) << 12;
  }

  // Returns the first frame's phase, and the step to each next one.
  std::array<std::uint32_t, 2> advance_steadily(const Inputs& inputs, Block block) {
    align(block);
    const std::uint32_t first = coarse_ + top(to_phase(inputs.offset[0]));
    const std::uint64_t step = to_phase(inputs.freq_hz[0] * inputs.period_seconds);
    fine_ += step * block.frames;
    coarse_ += top(step) * block.frames;
    return {first, top(step)};
  }

  void align(Block block) {
    if (block.clock % kMaxFrames == 0) coarse_ = top(fine_);
  }

  std::uint64_t fine_ = 0;
  std::uint32_t coarse_ = 0;
};

}  // namespace thrum
