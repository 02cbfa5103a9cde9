// From folders of recordings to classes of sounds that have one rate, length, start and peak.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/recordings/read_recordings.h"
#include "analysis/recordings/recordings.h"
#include "analysis/train/classes.h"

namespace thrum::wavegan {

// -6 dBFS, as in the footstep paper.
inline constexpr float kPeak = 0.5F;

using train::ClassFiles;
using train::find_classes;

struct Dataset {
  int rate = 0;
  int length = 0;
  std::vector<std::string> classes{};
  std::vector<std::vector<std::vector<float>>> sounds{};  // of each class, at least one
  std::vector<std::string> notes{};                       // for the report
};

// A rate or a length of 0 is chosen to suit the recordings. Files that are unreadable or silent are
// left out with a note. Throws Error when that leaves none.
Dataset read_dataset(std::span<const ClassFiles> classes, int rate, int length,
                     const Excerpt& excerpt = {}, bool is_raw = false);

}  // namespace thrum::wavegan
