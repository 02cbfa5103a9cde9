// Where boxes go when the patch does not say.
#pragma once

#include "editor/document/layout/shape.h"

namespace thrum::editor {

// A position for every box. With none `known`, they stand in columns along which wires run from
// left to right, with repeats folded and each frame's boxes together. Otherwise those known stay,
// and the others find room beside their neighbours.
Positions arrange(const Diagram& diagram, const Positions& known = {});

// A far more compact arrangement, if the patch's own layout is the grid that a fit writes and is
// too large to read on a small screen. Else empty.
Positions better_than_generated(const Diagram& diagram);

// Moves down the boxes that the further lines of a long formula would cover.
void make_room_for_formulas(const Diagram& diagram, Positions& positions);

// The first free place at or below `wish`.
Point room_for(const Box& box, Point wish, const Diagram& diagram, const Positions& placed);

}  // namespace thrum::editor
