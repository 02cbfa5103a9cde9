// From a study file to its folder.
#pragma once

#include "analysis/study/folder.h"
#include "base/feedback.h"

namespace thrum::study {

// Finds, fits and renders the sounds, and writes the folder. `recordings` is their folder, or empty
// for the one that the study names. `progress` may throw to cancel. Throws Error.
void make_study(const std::string& path, const std::string& recordings, const Folder& folder,
                const Feedback& feedback, const std::function<void(double fraction)>& progress);

}  // namespace thrum::study
