// The hits of a recording with their whole rings, and how clean each is.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace thrum {

struct RecordedHit {
  std::size_t begin = 0;  // just before its attack
  std::size_t end = 0;    // just before the next sound, or the recording's end
  bool clipped = false;
  // Higher is better: the decibels by which it stands above what comes before it and by which it
  // has died away at its end, less a penalty for clipping.
  double cleanness = 0;
};

// In order of time, and at least one. They start where find_events() says; an event 18 dB below the
// loudest is a part of the hit before. `samples` must not be silent or hold DC.
std::vector<RecordedHit> find_hits(std::span<const float> samples, double rate);

}  // namespace thrum
