// What a steep lowpass filter does to a step and to a corner. Added around each edge of a naive
// waveform, these remove what would alias. A periodic
// wave's next edge is known in advance, so the filter has linear phase and yet no latency.
#pragma once

#include <cstdint>
#include <vector>

namespace thrum {

class Edges {
 public:
  static constexpr int kPointsPerFrame = 128;

  Edges();

  // A wave's phases, of which 2^32 is a cycle, and its speeds in cycles a frame, below a half. The
  // arrays are aligned to 64 bytes, and padded to a multiple of 16.
  struct Cycle {
    const std::uint32_t* phases;
    const float* speeds;
    int frames;
  };

  // Rises from -1 to 1, and drops at phase 0.
  void saw(const Cycle& cycle, float* out) const noexcept;
  // Rises through zero at phase 0.
  void triangle(const Cycle& cycle, float* out) const noexcept;

 private:
  // By frames after the edge. Before it, the step's is negated and the corner's the same.
  std::vector<float> step_;
  std::vector<float> corner_;
};

}  // namespace thrum
