// Faults of a recording that a patch would otherwise repeat with every hit.
#pragma once

#include <string>
#include <vector>

#include "base/audio/audio.h"

namespace thrum {

// Some programs write integer values into float files.
inline constexpr float kLoudestPeak = 16;

// Removes a plain DC offset from each channel, and turns down what is above kLoudestPeak. Returns
// what it did, for the report.
std::vector<std::string> repair_levels(Audio& audio);

// The frames before the sound starts, or 0 if they last less than a tenth of a second.
std::size_t leading_silence(const std::vector<float>& samples, double rate);

}  // namespace thrum
