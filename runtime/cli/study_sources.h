// Finds, fits and plays what a study names.
#pragma once

#include <filesystem>
#include <string>

#include "analysis/study/clips.h"

namespace thrum::cli {

struct StudyPaths {
  std::string study;
  std::string recordings;         // the folder; empty for the one that the study names
  std::filesystem::path patches;  // where fitted patches are kept
};

// Throws Error, listing every recording that is missing. `design` must outlive the result, whose
// `progress` is left for the caller.
study::Sources study_sources(const study::Design& design, const StudyPaths& paths);

}  // namespace thrum::cli
