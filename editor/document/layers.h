// Adding a whole sound to a patch.
#pragma once

#include <string>

#include "editor/document/draft.h"

namespace thrum::editor {

// Whether a file's name is that of a patch or of a recording.
bool can_be_layer(const std::string& file);

// Adds a node that plays the file on the patch's trigger, and mixes it into the outputs. Returns
// its name.
std::string add_layer(Draft& draft, const std::string& file);

}  // namespace thrum::editor
