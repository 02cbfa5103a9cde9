// Rids a recording of what a patch should not repeat. A well-made one passes through unchanged.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/recordings/recordings.h"
#include "analysis/recordings/room.h"

namespace thrum {

// Removes a plain DC offset from each channel, and turns down what is above kLoudestPeak. Returns
// what it did, for the report.
std::vector<std::string> repair_levels(Audio& audio);

// The frames before the sound starts, or 0 if they last less than 3 ms.
std::size_t leading_silence(std::span<const float> samples, double rate);

// For sounds with quiet between them: takes out the room, which it returns, and silences the
// recorder's buttons. Nothing moves in time. Both functions add what they did to `notes`.
std::optional<Room> clean_events(Recording& recording, std::vector<std::string>& notes);

// For a sound that goes on: cuts off its fades, and the recorder's buttons.
void clean_texture(Recording& recording, std::vector<std::string>& notes);

}  // namespace thrum
