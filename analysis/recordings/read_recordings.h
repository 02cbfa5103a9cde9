// Reads the audio files and folders that a user names.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/recordings/recordings.h"
#include "base/feedback.h"

namespace thrum {

// Throws Error for a named file that cannot be read, and for a folder in which none can. Any other
// file of a folder that is not audio after all is left out with a warning.
std::vector<Recording> read_recordings(std::span<const std::string> inputs,
                                       const Feedback& feedback = {});

}  // namespace thrum
