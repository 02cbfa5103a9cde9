// Where training starts.
#pragma once

#include <span>
#include <vector>

#include "base/random.h"
#include "nodes/neural/noiseband/noiseband_model.h"

namespace thrum::train {

// The FIR filter's noise is uniform within this, which gives it the headroom of the bands. At 1,
// equation 7.4's ceiling would cut off every strong resonance. It goes into the model's gain.
inline constexpr double kFirNoisePeak = 16;

// Random weights as PyTorch draws them. If `informed`, the first layers bend within the controls'
// range, and the GRU's units remember for times from one frame to a second.
TensorFile initial_weights(const NoisebandShape& shape, bool informed, Random random);

// For each of `frames`, the logits that would give the sound's spectrum there.
std::vector<float> spectrum_logits(const NoisebandShape& shape, std::span<const float> sound,
                                   std::span<const int> frames);

}  // namespace thrum::train
