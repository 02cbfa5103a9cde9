// Cuts a continuous recording into one file for each event.
#pragma once

#include <string>
#include <vector>

#include "analysis/recordings/events.h"
#include "base/feedback.h"

namespace thrum {

struct SplitFile {
  std::string path;
  double start_seconds = 0;  // in the recording
  double end_seconds = 0;
};

// Writes STEM_001.wav onward into `folder`, which is made if need be. Throws Error.
std::vector<SplitFile> split_file(const std::string& path, const std::string& folder,
                                  const SplitOptions& options, const Feedback& feedback);

}  // namespace thrum
