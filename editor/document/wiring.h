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

// The wire takes the place of a number, is added to a formula, and lengthens a list.
void connect(Draft& draft, const Source& from, const Slot& to);
void disconnect(Draft& draft, const Source& from, const Slot& to);
// Breaks every wire that starts at one of these boxes.
void disconnect_all(Draft& draft, const std::vector<std::string>& boxes);

// Whether a node has a free input and an output of the kind that a wire carries.
bool can_insert(const Yaml& root, const Diagram& diagram, const std::string& node,
                const Source& from, const Slot& to);
void insert_on_wire(Draft& draft, const std::string& node, const Source& from, const Slot& to);

}  // namespace thrum::editor
