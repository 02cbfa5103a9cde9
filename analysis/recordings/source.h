// The sound that a texture method fits.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/recordings/recordings.h"

namespace thrum::texture {

struct Source {
  Audio audio;  // stereo if every recording is, otherwise mono; at 48 kHz or less
  std::vector<float> mono;
  std::string name;                // of the first recording
  std::vector<std::string> notes;  // what was done to it, for the report
};

// The recordings end to end, without their offsets or the silence around them. Of more than two
// minutes, each gives its middle. Throws Error for silence, or for less than `min_seconds`.
Source join_recordings(std::span<const Recording> recordings, double min_seconds = 0.25);

}  // namespace thrum::texture
