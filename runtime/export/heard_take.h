// A sound that has been played, kept so that the very same samples can be written.
#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "base/audio/audio.h"

namespace thrum {

struct HeardTake {
  Audio audio;
  std::uint64_t seed = 0;
  // By name; a choice holds its option's index. An input that is left out had its default.
  std::map<std::string, float> inputs{};
};

}  // namespace thrum
