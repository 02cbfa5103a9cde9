#pragma once

#include <span>
#include <vector>

namespace thrum {

// A whole signal at another rate, with linear phase and no delay. Allocates.
std::vector<float> resample(std::span<const float> samples, double from_hz, double to_hz);

}  // namespace thrum
