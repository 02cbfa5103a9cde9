// The ending that the patches of the texture methods share.
#pragma once

#include <string>

#include "analysis/recordings/source.h"
#include "graph/patch/patch_writer.h"

namespace thrum::texture {

// Adds the input `brightness`, a shelf that it tilts on each channel of `node`, and the outputs.
void finish_with_brightness(PatchWriter& patch, const std::string& node, bool stereo,
                            const Source& source);

}  // namespace thrum::texture
