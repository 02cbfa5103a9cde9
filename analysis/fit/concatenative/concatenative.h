// Turns a recorded texture into a patch that plays its grains in ever new orders.
#pragma once

#include <span>
#include <string>

#include "analysis/fit/result.h"
#include "analysis/recordings/recordings.h"

namespace thrum {

struct ConcatenativeOptions {
  enum class Joins {
    kMended,  // between like levels, and never on a transient
    kPlain,   // by the Spearman distance alone, as in the paper
  };

  Joins joins = Joins::kMended;
  std::string patch_path = "grains.yaml";  // names the patch and its assets; nothing is written
};

// Throws Error.
FitResult fit_concatenative(std::span<const Recording> recordings,
                            const ConcatenativeOptions& options = {},
                            const FitProgress& progress = {});

}  // namespace thrum
