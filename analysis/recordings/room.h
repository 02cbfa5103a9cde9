// The steady noise under a recording: hum, rumble and hiss.
#pragma once

#include <optional>
#include <vector>

#include "base/audio/audio.h"

namespace thrum {

struct Room {
  double bin_hz = 0;
  std::vector<float> powers;  // the mean square in each bin, averaged over the channels
};

// From the quiet parts. Empty if those are too short, are still dying away, are hardly quieter than
// the rest, or are too faint to matter.
std::optional<Room> find_room(const Audio& audio);

// Turns down each part of the spectrogram that does not stand above the room.
void remove_room(Audio& audio, const Room& room);

}  // namespace thrum
