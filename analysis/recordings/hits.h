// Finds the separate hits in a recording.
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

// In order of time, and at least one. Attacks less than 80 ms apart count as one hit, and those
// 18 dB below the loudest as part of the hit before. `samples` must not be empty or hold DC.
std::vector<RecordedHit> find_hits(std::span<const float> samples, double rate);

}  // namespace thrum
