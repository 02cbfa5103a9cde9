// Limited-memory BFGS for very many variables (Nocedal and Wright, "Numerical optimization").
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace thrum::texture {

// Returns the loss at `point`, and writes its gradient.
using Objective = std::function<double(std::span<const float> point, std::span<float> gradient)>;

// Moves `point` downhill. After each step, when the objective was last called with the new point,
// it asks `should_continue`; it also ends where no step lowers the loss.
void minimize_lbfgs(std::vector<float>& point, const Objective& objective,
                    const std::function<bool()>& should_continue);

}  // namespace thrum::texture
