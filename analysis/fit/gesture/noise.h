// Fits a take's layers of noise. Both the envelopes and the spectra are described as briefly as the
// noise's own randomness allows: a change is kept only if it is worth its bits.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "analysis/recordings/room.h"
#include "nodes/gesture/model.h"

namespace thrum::gesture {

using Layers = std::array<Layer, kLayers.size()>;

// The mean square of what lies between two frequencies, in each cell. The filter is causal, so
// nothing comes before an attack.
std::vector<double> cell_powers(std::span<const float> samples, double rate, double low_hz,
                                double high_hz, int cell_ticks);

class NoiseAnalysis {
 public:
  // The sound of which `samples` are a part peaks at 1.
  NoiseAnalysis(std::span<const float> samples, double rate, int ticks);

  // A higher `coarseness` keeps less detail than the 1 that is worth keeping.
  Layers fit(double coarseness) const;

 private:
  struct Measured {
    std::vector<double> cells;
    double bandwidth_hz = 0;  // of even noise that would fluctuate as fast
    std::array<std::vector<float>, kWindows> spectrograms;  // mean squares, frame after frame
  };

  std::vector<int> shared_borders(double coarseness) const;  // in ticks

  std::array<Measured, kLayers.size()> layers_;
};

// A take that stands still, with the room's spectrum times `gain`.
Take room_take(const Room& room, double gain);

}  // namespace thrum::gesture
