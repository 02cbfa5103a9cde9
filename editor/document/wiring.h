// Which wires are legal, and the edits that make and break them.
#pragma once

#include <string>
#include <vector>

#include "editor/document/draft.h"

namespace thrum::editor {

// Why there can be no such wire; empty if there can.
std::string wire_refusal(const Yaml& root, const Diagram& diagram, const Source& from,
                         const Slot& to);

// The parameters of a box that would take the wire, the likeliest first.
std::vector<Slot> slots_for(const Yaml& root, const Diagram& diagram, const Source& from,
                            const std::string& box);

// Whether a formula's mention is of this port.
MentionTest mentions(const Diagram& diagram, const Source& source);

// The wire takes the place of a number, is added to a formula, and lengthens a list. For what a
// designer means by it, see modulation.h.
void connect(Draft& draft, const Source& from, const Slot& to);
// An input leaves its value in its place, and a node the number that it moved.
void disconnect(Draft& draft, const Source& from, const Slot& to);
// Breaks every wire that starts at one of these boxes.
void disconnect_all(Draft& draft, const std::vector<std::string>& boxes);
// A parameter's formula without some wires; empty for its default. `diagram` has their sources.
std::string without_wires(const Diagram& diagram, const Param& param, const std::string& formula,
                          const MentionTest& goes);

// Whatever reads one of these nodes reads what passes through it instead.
void wire_past(Draft& draft, const std::vector<std::string>& nodes);

// Whether a node has a free input and an output of the kind that a wire carries.
bool can_insert(const Yaml& root, const Diagram& diagram, const std::string& node,
                const Source& from, const Slot& to);
void insert_on_wire(Draft& draft, const std::string& node, const Source& from, const Slot& to);

}  // namespace thrum::editor
