// Takes the tones out of a sound, and describes them with as few knots as the ear allows.
#pragma once

#include <functional>

#include "analysis/fit/gesture/heterodyne.h"
#include "nodes/gesture/model.h"

namespace thrum::gesture {

// Leaves the noise in `samples`. The sound of which they are a part peaks at 1. To cancel, throw
// from `poll`.
std::vector<Trace> extract_tones(std::vector<float>& samples, double rate,
                                 const std::function<void()>& poll);

// A higher `coarseness` keeps fewer knots than the 1 that is worth keeping.
std::vector<Tone> simplify_tones(std::span<const Trace> traces, int ticks, double coarseness);

}  // namespace thrum::gesture
