// The way of a wire round the boxes that stand between its ends.
#pragma once

#include <span>
#include <vector>

#include "editor/document/diagram.h"

namespace thrum::editor {

struct Obstacle {
  double left = 0;
  double top = 0;
  double right = 0;
  double bottom = 0;

  bool operator==(const Obstacle&) const = default;
};

// A smooth line, as short straight pieces, that leaves `from` and reaches `to` heading right. Wires
// in different lanes pass a box at different distances.
std::vector<Point> route_wire(Point from, Point to, std::span<const Obstacle> boxes = {},
                              int lane = 0);

}  // namespace thrum::editor
