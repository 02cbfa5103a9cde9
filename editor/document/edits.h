// The edits of boxes and their values.
#pragma once

#include <string>
#include <vector>

#include "editor/document/draft.h"

namespace thrum::editor {

// Returns the new box's id. A node gets what it requires from its descriptor's example.
std::string add_box(Draft& draft, Box::Role role, const std::string& type);
// With their wires; an input leaves its value behind. The last output stays, since a patch needs
// one.
void remove_boxes(Draft& draft, const std::vector<std::string>& ids);
// Likewise, but a chain that ran through them is joined up.
void remove_from_chain(Draft& draft, const std::vector<std::string>& ids);
// The name of the patch's first trigger input, which is added if need be.
std::string main_trigger(Draft& draft);
// In every formula too. Returns the new id.
std::string rename_box(Draft& draft, const std::string& id, const std::string& name);
// Bypasses the nodes, or restores them if all are bypassed.
void toggle_bypass(Draft& draft, const std::vector<std::string>& ids);
Yaml spell_point(Point point);
void place_boxes(Draft& draft, const Positions& positions);

// What a user typed. Nothing at all resets the parameter.
void set_value(Draft& draft, const Slot& slot, const std::string& text);
// A cell of the table row `slot.index`, which may be a mapping or a list.
void set_cell(Draft& draft, const Slot& slot, int column, const std::string& text);
const Yaml& cell_of(const Param& table, const Yaml& row, int column);

// Makes an input of the patch that starts at the parameter's value, and returns its name.
std::string expose_as_input(Draft& draft, const Slot& slot);
// Draws the value anew, around what it is now, at each trigger. Returns the new node's name.
std::string randomise_on_hit(Draft& draft, const Slot& slot);

}  // namespace thrum::editor
