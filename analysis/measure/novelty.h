// How much of one stretch of a texture repeats another.
#pragma once

#include <span>

namespace thrum {

// The share of the quarter seconds of `sound` whose course, band by band, is nowhere in `other`.
// It knows a repeat at another level, or played by fresh noise. 1 if either is too short to tell.
double new_share(std::span<const float> sound, std::span<const float> other, double rate);

}  // namespace thrum
