#include "editor/document/edits.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "base/yaml/edit/tree.h"
#include "editor/document/notes.h"
#include "editor/document/scale.h"
#include "editor/document/wiring.h"
#include "graph/patch/formula.h"

namespace thrum::editor {
namespace {

using Kind = Param::Kind;
using Role = Box::Role;

Yaml new_input(const std::string& type) {
  if (type == "number")
    return map_of({{"default", scalar("0.5")}, {"min", scalar("0")}, {"max", scalar("1")}});
  Yaml input = map_of({{"type", scalar(type)}});
  if (type == "choice") entry(input, "options") = words({"first", "second"});
  return input;
}

Yaml new_node(const Registry& registry, const std::string& type_name) {
  Yaml node = map_of({{"type", scalar(type_name)}});
  const NodeType* type = registry.find(type_name);
  if (type == nullptr) return node;
  const Yaml example = parse_yaml('{' + type->example + '}', "example");
  for (const Param& param : type->params) {
    const Yaml* value = example.find(param.name);
    if (!param.is_required || param.kind == Kind::kFile || value == nullptr) continue;
    if (mentions_in(param, *value).empty()) entry(node, param.name) = *value;
  }
  return node;
}

void rename_key(Yaml& map, const std::string& from, const std::string& to) {
  erase(map, to);
  for (Yaml& key : map.keys) {
    if (key.text == from) key.text = to;
  }
}

// Follows an input that is renamed or, with no new name, removed.
void rename_in_presets(Draft& draft, const std::string& from, const std::string& to) {
  if (draft.root().find("presets") == nullptr) return;
  for (Yaml& preset : draft.section("presets").items) {
    to.empty() ? erase(preset, from) : rename_key(preset, from, to);
  }
}

const Param& param_at(const Box& box, const Slot& slot) {
  const Param* param = box.param(slot.param);
  if (param == nullptr) throw Error(fmt::format("'{}' has no '{}'", box.name, slot.param));
  return *param;
}

Yaml number_input(const Param& param, const std::string& text) {
  const double value = constant_value(text).value_or(param.default_value);
  const Scale scale = fitting_scale(param, value);
  // Where the value is an end of the scale, a rounded end could shut it out.
  const auto end = [&](double bound, bool below) {
    const std::string rounded = spell_value(param, bound);
    const double found = parse_quantity(rounded);
    return scalar((below ? found <= value : found >= value) ? rounded : fmt::format("{}", value));
  };
  return map_of({{"default", scalar(is_number(text) ? text : fmt::format("{}", value))},
                 {"min", end(scale.min, true)},
                 {"max", end(scale.max, false)}});
}

// What starts the node, else the patch.
std::string trigger_for(Draft& draft, const Box& box) {
  for (const Param& param : box.type.params) {
    const std::string& formula = value_of(draft.root(), box, param.name).text;
    if (param.kind == Kind::kTrigger && !formula.empty()) return formula;
  }
  return main_trigger(draft);
}

}  // namespace

std::string add_box(Draft& draft, Role role, const std::string& type) {
  std::string wish = role == Role::kOutput ? "out" : type;
  if (role == Role::kInput) wish = type == "trigger" ? "hit" : type == "number" ? "amount" : type;
  const std::string name = draft.free_name(wish, role);
  entry(draft.section(section_of(role)), name) = role == Role::kOutput ? scalar("0")
                                                 : role == Role::kInput
                                                     ? new_input(type)
                                                     : new_node(draft.catalog().registry(), type);
  return role == Role::kOutput ? "outputs." + name : name;
}

void remove_boxes(Draft& draft, const std::vector<std::string>& ids) {
  const auto diagram = draft.diagram();
  disconnect_all(draft, ids);
  for (const std::string& id : ids) {
    const Box& box = diagram->at(id);
    Yaml& section = draft.section(section_of(box.role));
    if (box.role == Role::kOutput && section.keys.size() == 1) {
      if (ids.size() == 1) throw Error("a patch needs at least one output");
      continue;
    }
    erase(section, box.name);
    if (box.role == Role::kInput) rename_in_presets(draft, box.name, "");
    if (draft.root().find("layout") != nullptr) erase(draft.section("layout"), id);
    rename_in_frames(draft, id, "");
  }
}

void remove_from_chain(Draft& draft, const std::vector<std::string>& ids) {
  wire_past(draft, ids);
  remove_boxes(draft, ids);
}

std::string main_trigger(Draft& draft) {
  const auto diagram = draft.diagram();
  for (const Box& input : diagram->boxes) {
    if (input.role == Role::kInput && input.type.name == "trigger") return input.name;
  }
  return add_box(draft, Role::kInput, "trigger");
}

std::string rename_box(Draft& draft, const std::string& id, const std::string& name) {
  const auto diagram = draft.diagram();
  const Box& box = diagram->at(id);
  if (name == box.name) return id;
  if (!is_name(name)) {
    throw Error(fmt::format(
        "'{}' cannot be a name: use letters, digits and _, and do not start with a digit", name));
  }
  if (draft.free_name(name, box.role) != name)
    throw Error(fmt::format("the name '{}' is taken", name));
  draft.edit_formulas([&](const Box& reader, const Param& param, const std::string& formula) {
    if (formula == id && std::ranges::count(param.options, name) > 0) {
      throw Error(fmt::format("'{}' is an option of '{}.{}', which this input sets", name,
                              reader.name, param.name));
    }
    return replace_mentions(formula, [&](Mention mention) {
      if (mention.name == id) mention.name = name;
      return mention.text();
    });
  });
  rename_key(draft.section(section_of(box.role)), box.name, name);
  if (box.role == Role::kInput) rename_in_presets(draft, box.name, name);
  std::string new_id = box.role == Role::kOutput ? "outputs." + name : name;
  if (draft.root().find("layout") != nullptr) rename_key(draft.section("layout"), id, new_id);
  rename_in_frames(draft, id, new_id);
  return new_id;
}

void toggle_bypass(Draft& draft, const std::vector<std::string>& ids) {
  const auto diagram = draft.diagram();
  const auto plays = [&](const std::string& id) {
    return diagram->at(id).role == Role::kNode && !diagram->at(id).bypassed;
  };
  const bool bypass = std::ranges::any_of(ids, plays);
  for (const std::string& id : ids) {
    if (diagram->at(id).role == Role::kNode && plays(id) == bypass) {
      if (bypass) draft.value(diagram->at(id), "bypass") = scalar("true");
      if (!bypass) draft.clear(diagram->at(id), "bypass");
    }
  }
}

Yaml spell_point(Point point) {
  return words({std::to_string(std::lround(point.x)), std::to_string(std::lround(point.y))});
}

void place_boxes(Draft& draft, const Positions& positions) {
  const auto diagram = draft.diagram();
  for (const Box& box : diagram->boxes) {
    const auto wish = positions.find(box.id);
    const auto old = diagram->layout.find(box.id);
    if (wish == positions.end() || (old != diagram->layout.end() && old->second == wish->second))
      continue;
    entry(draft.section("layout"), box.id) = spell_point(wish->second);
  }
}

void set_value(Draft& draft, const Slot& slot, const std::string& text) {
  const auto diagram = draft.diagram();
  const Box& box = diagram->at(slot.box);
  if (trim(text).empty()) return draft.clear(box, slot.param, slot.index);
  draft.value(box, slot.param, slot.index) = scalar(std::string(trim(text)));
}

void set_cell(Draft& draft, const Slot& slot, int column, const std::string& text) {
  const auto diagram = draft.diagram();
  const Box& box = diagram->at(slot.box);
  const std::vector<Param>& columns = param_at(box, slot).columns;
  Yaml& row = draft.value(box, slot.param, slot.index);
  if (row.kind == Yaml::Kind::kScalar) row = map_of();
  if (row.kind != Yaml::Kind::kList) {
    entry(row, columns[column].name) = scalar(text);
    return;
  }
  while (std::ssize(row.items) <= column) {
    row.items.push_back(scalar(spell_number(columns[row.items.size()].default_value, 9)));
  }
  row.items[column] = scalar(text);
}

const Yaml& cell_of(const Param& table, const Yaml& row, int column) {
  if (row.kind == Yaml::Kind::kList && column < std::ssize(row.items)) return row.items[column];
  return child(row, table.columns[column].name);
}

std::string expose_as_input(Draft& draft, const Slot& slot) {
  const auto diagram = draft.diagram();
  const Box& box = diagram->at(slot.box);
  const Param& param = param_at(box, slot);
  const Yaml value = value_of(draft.root(), box, slot.param, slot.index);
  if (box.role != Role::kNode || !takes_wire(param) ||
      (param.kind == Kind::kSignalList && slot.index < 0)) {
    throw Error(fmt::format("'{}' cannot follow an input", slot.param));
  }
  if (!mentions_in(param, value).empty())
    throw Error(fmt::format("'{}' is wired already", slot.param));
  Yaml input;
  if (param.kind == Kind::kChoice) {
    if (param.options.empty()) throw Error(fmt::format("'{}' has no options yet", slot.param));
    input = map_of({{"type", scalar("choice")},
                    {"options", words(param.options)},
                    {"default", scalar(value.text.empty() ? param.options[param.default_value]
                                                          : value.text)}});
  } else if (param.kind == Kind::kTrigger || param.kind == Kind::kAudio) {
    input = new_input(param.kind == Kind::kTrigger ? "trigger" : "audio");
  } else {
    input = number_input(param, value.text);
  }
  const bool clear = draft.free_name(param.name) == param.name &&
                     std::ranges::count(param.options, param.name) == 0;
  std::string name = draft.free_name(clear ? param.name : box.name + '_' + param.name);
  entry(draft.section("inputs"), name) = std::move(input);
  draft.value(box, slot.param, slot.index) = scalar(name);
  return name;
}

std::string randomise_on_hit(Draft& draft, const Slot& slot) {
  constexpr double kSpread = 1.2;
  const auto diagram = draft.diagram();
  const Box& box = diagram->at(slot.box);
  const Param& param = param_at(box, slot);
  if (param.kind != Kind::kSignal && (param.kind != Kind::kSignalList || slot.index < 0)) {
    throw Error(fmt::format("'{}' is no number that can move", slot.param));
  }
  const std::string text = value_of(draft.root(), box, slot.param, slot.index).text;
  const bool wired = !mentions_in(text).empty();
  const double value = constant_value(text).value_or(param.default_value);
  Yaml node = map_of({{"type", scalar("random")}, {"trigger", scalar(trigger_for(draft, box))}});
  const auto [low, high] = std::minmax(
      {value / kSpread, value == 0 ? fitting_scale(param, 0).value_at(0.2) : value * kSpread});
  entry(node, "min") = scalar(wired ? spell_number(1 / kSpread) : spell_value(param, low));
  entry(node, "max") = scalar(wired ? spell_number(kSpread) : spell_value(param, high));
  std::string name = draft.free_name(box.name + '_' + param.name);
  entry(draft.section("nodes"), name) = std::move(node);
  draft.value(box, slot.param, slot.index) = scalar(wired ? times(text, name) : name);
  return name;
}

}  // namespace thrum::editor
