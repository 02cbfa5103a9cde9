// Lays out a model: its takes' sound, and the events or joins in them.
#pragma once

#include "analysis/fit/gesture/gesture.h"
#include "analysis/recordings/room.h"
#include "nodes/gesture/model.h"

namespace thrum::gesture {

struct Plan {
  Shape shape = Shape::kOneShot;
  double rate = 0;
  std::vector<std::vector<float>> sounds{};  // one for each take; the highest peak is 1
  double gain = 1;                           // back to the recordings' level
  std::optional<Room> room{};
  Model model{};  // its takes have only their lengths, and its spread only the intervals
  std::vector<std::string> notes{};
};

// Throws Error.
Plan make_plan(std::span<const Recording> recordings, const GestureOptions& options);

}  // namespace thrum::gesture
