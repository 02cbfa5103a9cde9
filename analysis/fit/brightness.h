// The ending that the patches of several methods share.
#pragma once

#include <span>
#include <string>

#include "graph/patch/patch_writer.h"

namespace thrum {

// Adds the input `brightness`, a shelf that it tilts on each channel of `node`, and the outputs.
// The shelf is placed to suit `sound`.
void finish_with_brightness(PatchWriter& patch, const std::string& node, bool stereo,
                            std::span<const float> sound, double rate);

}  // namespace thrum
