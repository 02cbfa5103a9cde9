// Moves an impulse response to another rate.
#pragma once

#include <span>
#include <vector>

namespace thrum {

// The channels, at `to_hz`, of a filter with the same magnitude response. The timing is kept too,
// unless the response starts so abruptly that a linear-phase resampler would ring before its first
// frame; it then gets a minimum-phase one, and comes a few frames later. Allocates.
std::vector<std::vector<float>> resample_response(std::vector<std::vector<float>> channels,
                                                  double from_hz, double to_hz);

// Like resample() to `stretch` times the rate, but nothing rings before an onset.
std::vector<float> resample_minimum_phase(std::span<const float> samples, double stretch);

}  // namespace thrum
