// How much of one stretch of a texture repeats another.
#pragma once

#include <span>

namespace thrum {

// The share of the quarter seconds of `sound` whose band envelopes match no part of `other`. A
// repeat is found even at another level, or with new noise under the same envelopes. The result is
// 1 if either sound is too short to tell.
double new_share(std::span<const float> sound, std::span<const float> other, double rate);

}  // namespace thrum
