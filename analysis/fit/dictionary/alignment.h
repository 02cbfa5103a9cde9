// Lines up takes, so that their attacks can share atoms.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace thrum {

// For each take, the frame at which its event begins; if negative, silence goes before it.
//
// The takes of a source are matched by cross-correlation. The highest peaks of all sources then
// fall on one frame, as far as that delays an attack by little. Only silence is cut from a take's
// start, unless its peak would miss the first half of `max_frames`, the events' greatest length.
// `sources` numbers each take's source, from 0.
std::vector<std::ptrdiff_t> align_takes(std::span<const std::span<const float>> takes,
                                        std::span<const int> sources, double rate,
                                        std::ptrdiff_t max_frames);

// `frames` frames from `begin`, with silence beyond the ends.
std::vector<float> excerpt(std::span<const float> samples, std::ptrdiff_t begin,
                           std::ptrdiff_t frames);

}  // namespace thrum
