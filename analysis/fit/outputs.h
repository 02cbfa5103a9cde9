// Stages that go after the outputs of any fitted patch.
#pragma once

#include <span>
#include <string>

#include "analysis/fit/result.h"
#include "analysis/recordings/recordings.h"

namespace thrum {

// If the patch is mono and the recordings are stereo, gives it their balance and width.
void match_stereo(FitResult& fit, std::span<const Recording> recordings,
                  const std::string& patch_path);

// If the patch comes near full scale at its defaults, leaves it headroom and adds a limiter.
void prevent_clipping(FitResult& fit, const std::string& patch_path);

}  // namespace thrum
