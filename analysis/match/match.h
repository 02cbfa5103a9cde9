// Matches a recording with a patch that already exists, by searching its inputs.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/fit/result.h"
#include "analysis/recordings/recordings.h"

namespace thrum {

// `thrum match --help` describes each.
struct MatchOptions {
  std::string patch_path;
  std::vector<std::string> patches{};  // none for the whole library
  std::vector<std::string> freed{};
  std::uint64_t seed = 0;
  std::optional<int> jobs{};
  double effort = 1;
  std::optional<double> time_seconds{};
  std::string candidates_folder{};
};

// A patch that plays the closest one. The report lists the best few. Throws Error or UsageError.
FitResult match_recording(const Recording& target, const MatchOptions& options,
                          const FitProgress& progress = {});

// The name of a hand-made library patch that a brief search finds close to the recording, if any.
std::optional<std::string> find_close_patch(const Recording& target,
                                            const FitProgress& progress = {});

}  // namespace thrum
