// Finds, fits and plays what a study names.
#pragma once

#include <filesystem>
#include <string>

#include "analysis/study/make/clips.h"
#include "base/feedback.h"

namespace thrum::study {

struct StudyPaths {
  std::string study;
  std::string recordings;         // the folder; empty for the one that the study names
  std::filesystem::path patches;  // where fitted patches are kept
};

// Throws Error, listing every recording that is missing. `design` must outlive the result, whose
// `progress` is left for the caller.
Sources find_sources(const Design& design, const StudyPaths& paths, const Feedback& feedback);

}  // namespace thrum::study
