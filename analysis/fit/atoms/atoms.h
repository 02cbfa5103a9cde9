// Turns a recorded texture into a patch of equalised noise and scattered impacts.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "analysis/fit/result.h"
#include "analysis/recordings/recordings.h"

namespace thrum {

struct AtomsOptions {
  static constexpr int kMaxRounds = 100;

  int rounds = 8;  // of the search for impacts; with 0 the patch has none
  // From 0, which gives a mono patch, to 1. Unless given, it follows the recording.
  std::optional<double> width{};
  std::uint64_t seed = 0;
  std::string patch_path = "atoms.yaml";  // names the patch; nothing is written
};

struct AtomsFit : FitResult {
  double impacts_per_second = 0;
  int motion_count = 0;
  int peak_count = 0;
};

// Several recordings are taken as parts of one texture. Throws Error.
AtomsFit fit_atoms(std::span<const Recording> recordings, const AtomsOptions& options = {},
                   const FitProgress& progress = {});

}  // namespace thrum
