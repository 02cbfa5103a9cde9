// Models any sound as noise and tones, for a patch that plays it anew each time.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "analysis/fit/result.h"
#include "analysis/recordings/outline.h"

namespace thrum {

struct GestureOptions {
  // Of one recording, a one-shot, a run with a `play` trigger, or a loop. Several recordings are
  // takes, unless they are a texture. By default the sound decides.
  std::optional<Shape> shape{};
  double detail = 1;                        // scales the size that the model may have
  bool is_raw = false;                      // the recordings are not to be cleaned
  std::string patch_path = "gesture.yaml";  // names the patch and its model; nothing is written
};

// The patch is mono, and has no limiter. Throws Error.
FitResult fit_gesture(std::span<const Recording> recordings, const GestureOptions& options = {},
                      const FitProgress& progress = {});

}  // namespace thrum
