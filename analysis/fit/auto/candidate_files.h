// Keeps every patch that `fit auto` tries, so that one can be chosen by ear.
#pragma once

#include "analysis/fit/auto/auto.h"

namespace thrum {

// As fit_auto(). Each candidate that works is also written to a folder of its own in `folder`,
// under the name of AutoOptions::patch_path, and listed in candidates.json. Throws Error.
AutoFit fit_auto_keeping(std::span<const Recording> recordings, AutoOptions options,
                         const std::string& folder, const FitProgress& progress);

}  // namespace thrum
