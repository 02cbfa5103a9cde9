// The sound that a texture method fits, and the parts of a patch that all such methods share.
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
// minutes, each gives its middle. Throws Error for silence, or for less than a quarter second.
Source join_recordings(std::span<const Recording> recordings);

// A patch from its first line to the last of the inputs that every method has, `pitch` excepted.
// `inputs` are whole lines.
std::string patch_opening(const std::string& patch_path, const std::string& about,
                          const std::string& inputs);

// The line of the node `name`, which tilts `in` by the input `brightness`.
std::string tone_node(const std::string& name, const std::string& in, const Source& source);

}  // namespace thrum::texture
