// Reads the audio files and folders that a user names.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/recordings/recordings.h"
#include "base/feedback.h"
#include "base/options.h"

namespace thrum {

// The part of each file that is read, in seconds.
struct Excerpt {
  std::optional<double> start{};  // by default, where a long file begins to sound
  std::optional<double> length{};
  std::optional<double> end{};
  std::optional<double> longest{};  // of a longer part, only this much is read, with a warning
};

// --start and --end; and --length, unless the set has an option of that name already.
void declare_excerpt(OptionSet& set, Excerpt& excerpt);

// Throws Error.
Audio read_excerpt(const std::string& path, const Excerpt& excerpt, const Feedback& feedback = {});

// Throws Error for a named file that cannot be read, and for a folder in which none can. Any other
// file of a folder that is not audio after all is left out with a warning.
std::vector<Recording> read_recordings(std::span<const std::string> inputs,
                                       const Feedback& feedback = {}, const Excerpt& excerpt = {});

}  // namespace thrum
