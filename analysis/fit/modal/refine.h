// Joint least-squares refinement of partials that lie near each other in frequency.
#pragma once

#include <span>
#include <vector>

#include "analysis/fit/modal/partial.h"

namespace thrum::modal {

struct Problem {
  std::vector<float> sound;
  std::vector<float> residual;  // the sound less every partial
  Bounds bounds;
  // The penalty, in frames of error, of the step with which the partials together begin.
  double step_weight = 0;
  // The penalty of energy that rings on past the last frame. It settles the decays that the samples
  // leave open.
  double overhang_price = 0;
};

// Moves the frequency, decay and amplitude of all of `group` to lower the residual, which it keeps
// up to date, and sets each partial's ridge and error reduction.
void refine(Problem& problem, std::span<Partial> group, int iterations);

}  // namespace thrum::modal
