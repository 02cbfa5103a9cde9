// From takes to the aligned, labelled events that a dictionary is learned from.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/recordings/takes.h"
#include "base/audio/levels.h"

namespace thrum {

struct EventSet {
  std::vector<Audio> events;   // of norm 1, and all mono or all stereo
  std::vector<double> levels;  // the norm that each had
  std::vector<int> sources;    // of each
  std::vector<std::string> source_names;
  std::vector<std::string> notes;
};

// `frames` limits the events' length. Throws Error.
EventSet make_event_set(TakeSet takes, std::optional<int> frames);

void scale(Audio& sound, double gain);

}  // namespace thrum
