// What a steep lowpass filter does to a step and to a corner. Added around each edge of a naive
// waveform, these remove what would alias. A periodic
// wave's next edge is known in advance, so the filter has linear phase and yet no latency.
#pragma once

#include <vector>

namespace thrum {

class Edges {
 public:
  Edges();

  // For an edge in each cycle, `since` cycles after the last and at `speed` cycles a frame, the
  // correction for a rise of 1, and for a slope that grows by 1 a cycle.
  double steps(double since, double speed) const noexcept;
  double corners(double since, double speed) const noexcept;

 private:
  // By frames after the edge. Before it, the step's is negated and the corner's the same.
  std::vector<float> step_;
  std::vector<float> corner_;
};

}  // namespace thrum
