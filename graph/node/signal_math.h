// SIMD arithmetic on whole signals.
#pragma once

#include <array>
#include <span>

#include "graph/node/node.h"
#include "graph/patch/formula.h"

namespace thrum {

// One operation of a formula. A slot is the node's input i, or ~i for its output i. Slots past
// the operator's arity repeat the first, and none is the same as `to`.
struct Instruction {
  Op op;
  std::array<int, 3> from;
  int to;
  // Both this and the next are a kMultiplyAdd, and this gives the next its first operand.
  bool nested = false;
};

// Runs the instructions, then clamps the slot `result` into the first output.
bool run_formula(std::span<const Instruction> code, int result, float low, float high,
                 const Ports& io, int frames) noexcept;

// Multiplies `signal`, which is not constant, by `gain`.
void scale(Signal& signal, const Signal& gain, int frames) noexcept;

// Clamps `in` into `out`, which may be the same. A sample that is not finite counts as zero, and
// makes the result false.
bool clamp_finite(const Signal& in, float low, float high, Signal& out, int frames) noexcept;

bool is_finite(const Signal& signal, int frames) noexcept;

// Whether the lanes' first outputs are all finite: quicker than asking for each.
bool all_finite(std::span<const Lane> lanes, int frames) noexcept;

// The largest magnitude; not finite if any sample is not.
float peak(const Signal& signal, int frames) noexcept;

// Adds `frames` frames of `in` to `sum`, which needs no alignment.
void accumulate(const Signal& in, float* sum, int frames) noexcept;

// Writes `frames` frames of `in` to a host's buffer, which needs no alignment.
void deliver(const Signal& in, float* out, int frames) noexcept;

}  // namespace thrum
