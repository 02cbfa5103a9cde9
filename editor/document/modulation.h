// What a designer means by a wire: a control moves a value about where it stands and shapes a
// sound, and sounds mix. Each comes out as an ordinary formula, whose numbers are the depths.
#pragma once

#include <optional>
#include <string>

#include "editor/document/draft.h"

namespace thrum::editor {

// The slot's formula once it has the wire, which must be legal.
std::string formula_with_wire(const Yaml& root, const Diagram& diagram, const Source& from,
                              const Slot& to);
void connect_as_meant(Draft& draft, const Source& from, const Slot& to);

// Whether a control can shape the sound on one wire into a slot, and leave the slot's others alone.
bool can_shape(const Yaml& root, const Diagram& diagram, const Source& control, const Source& sound,
               const Slot& to);
// For a wire that it can shape.
void shape_wire(Draft& draft, const Source& control, const Source& sound, const Slot& to);

// Gives a wire a factor of 1, to be dragged.
void add_level(Draft& draft, const Source& from, const Slot& to);

// Whether the wire divides, if it is a factor that never comes to 0 and so could do either.
std::optional<bool> wire_divides(const Yaml& root, const Diagram& diagram, const Source& from,
                                 const Slot& to);
void invert_wire(Draft& draft, const Source& from, const Slot& to);

}  // namespace thrum::editor
