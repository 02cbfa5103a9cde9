// Turns a recording into sinusoidal tracks and a residual of noise (Serra and Smith, "Spectral
// modeling synthesis"), and a patch that plays them.
#pragma once

#include <span>
#include <string>

#include "analysis/fit/result.h"
#include "analysis/recordings/recordings.h"

namespace thrum {

struct SmsOptions {
  int tracks = 48;                // the most at once, up to SpectralModel::kMaxSlots
  double window_seconds = 0.046;  // longer tells closer partials apart, and blurs their changes
  std::string patch_path = "sms.yaml";  // names the patch and its model; nothing is written
};

// Throws Error.
FitResult fit_sms(std::span<const Recording> recordings, const SmsOptions& options = {},
                  const FitProgress& progress = {});

}  // namespace thrum
