// Writes patches as a static web site that plays them.
#pragma once

#include <string>
#include <vector>

#include "base/feedback.h"

namespace thrum {

struct WebOptions {
  std::vector<std::string> patches;  // files and folders, or their names in the library
  std::string folder;
  std::string title;   // by default after the one patch or folder
  bool force = false;  // see write_export()
};

// Returns how many patches the site holds. What cannot be played is left out with a warning if it
// was found in a folder, and otherwise throws Error.
std::size_t export_web(const WebOptions& options, const Feedback& feedback);

}  // namespace thrum
