// The node that runs a formula of moving signals.
#pragma once

#include <span>
#include <string>

#include "graph/engine/plan.h"
#include "graph/patch/formula.h"

namespace thrum {

// One term of a postfix formula: an operator, or with Op::kName an operand.
struct Piece {
  Op op = Op::kName;
  Operand operand{};
};

// A task whose first output is the formula's value, clamped to `range`. Its other outputs are
// scratch space.
Task formula_task(std::string path, std::span<const Piece> pieces, Range range);

}  // namespace thrum
