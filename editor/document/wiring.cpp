#include "editor/document/wiring.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/yaml/edit/tree.h"

namespace thrum::editor {
namespace {

using Kind = Param::Kind;

bool is_trigger(const Box& box, const std::string& port) {
  return box.type.outputs[box.port(port)].is_trigger;
}

bool means(const Mention& mention, const Box& box, const std::string& port) {
  return mention.name == box.name && box.port(mention.port) == box.port(port);
}

// The names along the wires from one box to another, such as "a → b"; empty if none lead there.
std::string route(const Diagram& diagram, const std::string& from, const std::string& to) {
  std::vector<std::vector<int>> sources(diagram.boxes.size());
  for (const Link& wire : diagram.wires) sources[wire.to].push_back(wire.from);
  const int last = diagram.index.at(to);
  std::vector<int> next(diagram.boxes.size(), -1);
  std::vector<int> open{next[last] = last};
  for (std::size_t i = 0; i < open.size(); ++i) {
    for (const int source : sources[open[i]]) {
      if (next[source] >= 0) continue;
      next[source] = open[i];
      open.push_back(source);
    }
  }
  int box = diagram.index.at(from);
  if (next[box] < 0) return "";
  std::string names;
  for (; box != last; box = next[box]) names += diagram.boxes[box].name + " → ";
  return names + diagram.boxes[last].name;
}

std::string choice_refusal(const Yaml& root, const Box& source, const Param& param) {
  if (source.role != Box::Role::kInput || source.type.name != "choice") {
    return fmt::format("'{}' takes only a choice input", param.name);
  }
  for (const Yaml& option : value_of(root, source, "options").items) {
    if (std::ranges::count(param.options, option.text) > 0) continue;
    return fmt::format("'{}' offers '{}', which is no option of '{}'", source.name, option.text,
                       param.name);
  }
  return "";
}

// A trigger's formula that has lost its triggers would be a fault.
std::string without(const Diagram& diagram, const std::string& formula,
                    const std::function<bool(const Mention&)>& goes) {
  const std::string rest = remove_mentions(formula, goes);
  return diagram.gives_trigger(formula) && !diagram.gives_trigger(rest) ? "" : rest;
}

struct Passage {
  Slot in;
  Source out;
};

std::optional<Passage> passage(const Yaml& root, const Diagram& diagram, const std::string& node,
                               const Source& from, const Slot& to) {
  const Box& box = diagram.at(node);
  if (box.role != Box::Role::kNode || !route(diagram, to.box, node).empty()) return {};
  const Param* target = diagram.at(to.box).param(to.param);
  if (target == nullptr || !takes_wire(*target) || target->kind == Kind::kChoice) return {};
  const bool trigger = is_trigger(diagram.at(from.box), from.port);
  const auto port = std::ranges::find(box.type.outputs, trigger, &Port::is_trigger);
  if (port == box.type.outputs.end()) return {};
  for (const Slot& slot : slots_for(root, diagram, from, node)) {
    if (box.param(slot.param)->kind != (trigger ? Kind::kTrigger : Kind::kAudio)) continue;
    if (value_of(root, box, slot.param).text.empty()) return Passage{slot, {node, port->name}};
  }
  return {};
}

}  // namespace

std::string wire_refusal(const Yaml& root, const Diagram& diagram, const Source& from,
                         const Slot& to) {
  const Box& source = diagram.at(from.box);
  const Box& target = diagram.at(to.box);
  const Param* param = target.param(to.param);
  if (param == nullptr) return fmt::format("'{}' takes no wire", target.name);
  const std::string& name = to.param.empty() ? target.name : to.param;
  if (!takes_wire(*param))
    return fmt::format("'{}' is fixed while the patch plays, so it takes no wire", name);
  if (const std::string names = route(diagram, to.box, from.box); !names.empty()) {
    return fmt::format(
        "that would make a cycle: {} → {}; feedback lives inside nodes such as delay and comb",
        names, target.name);
  }
  const Yaml& value = value_of(root, target, to.param, to.index);
  const std::vector<Mention> mentions = mentions_in(*param, value);
  if (std::ranges::any_of(mentions,
                          [&](const Mention& m) { return means(m, source, from.port); })) {
    return fmt::format("'{}' is wired to '{}' already", source.name, name);
  }
  if (param->kind == Kind::kChoice) return choice_refusal(root, source, *param);
  if (param->kind == Kind::kSignalList && to.index < 0 && value.items.size() >= param->max_items) {
    return fmt::format("'{}' is full", name);
  }
  const bool gives = is_trigger(source, from.port);
  bool wants = param->kind == Kind::kTrigger;
  // A sub-patch may give triggers through an output.
  if (target.role == Box::Role::kOutput)
    wants = mentions.empty() ? gives : diagram.gives_trigger(value.text);
  if (gives == wants) return "";
  return gives ? fmt::format(
                     "'{}' is a trigger, but '{}' needs a signal; an impulse or an envelope turns "
                     "one into the other",
                     source.name, name)
               : fmt::format(
                     "'{}' is a signal, but '{}' needs a trigger; a threshold turns one into the "
                     "other",
                     source.name, name);
}

std::vector<Slot> slots_for(const Yaml& root, const Diagram& diagram, const Source& from,
                            const std::string& box) {
  std::vector<Slot> slots;
  for (const bool audio : {true, false}) {
    for (const Param& param : diagram.at(box).type.params) {
      if ((param.kind == Kind::kAudio) != audio) continue;
      if (wire_refusal(root, diagram, from, {box, param.name}).empty())
        slots.push_back({box, param.name});
    }
  }
  return slots;
}

void connect(Draft& draft, const Source& from, const Slot& to) {
  const auto diagram = draft.diagram();
  if (const std::string why = wire_refusal(draft.root(), *diagram, from, to); !why.empty())
    throw Error(why);
  const Box& target = diagram->at(to.box);
  const Param& param = *target.param(to.param);
  int index = to.index;
  if (param.kind == Kind::kSignalList && index < 0)
    index = value_of(draft.root(), target, to.param).items.size();
  Yaml& value = draft.value(target, to.param, index);
  const bool adds = param.kind != Kind::kChoice && !mentions_in(param, value).empty();
  value = scalar((adds ? value.text + " + " : "") + diagram->at(from.box).mention(from.port));
}

void disconnect(Draft& draft, const Source& from, const Slot& to) {
  const auto diagram = draft.diagram();
  const Box& target = diagram->at(to.box);
  const std::string rest = without(
      *diagram, value_of(draft.root(), target, to.param, to.index).text,
      [&](const Mention& mention) { return means(mention, diagram->at(from.box), from.port); });
  if (rest.empty()) return draft.clear(target, to.param, to.index);
  draft.value(target, to.param, to.index) = scalar(rest);
}

void disconnect_all(Draft& draft, const std::vector<std::string>& boxes) {
  const auto diagram = draft.diagram();
  const auto goes = [&](const Mention& mention) {
    return std::ranges::count(boxes, mention.name) > 0;
  };
  draft.edit_formulas([&](const Box& /*box*/, const Param& /*param*/, const std::string& formula) {
    return without(*diagram, formula, goes);
  });
}

bool can_insert(const Yaml& root, const Diagram& diagram, const std::string& node,
                const Source& from, const Slot& to) {
  return passage(root, diagram, node, from, to).has_value();
}

void insert_on_wire(Draft& draft, const std::string& node, const Source& from, const Slot& to) {
  const auto diagram = draft.diagram();
  const std::optional<Passage> way = passage(draft.root(), *diagram, node, from, to);
  if (!way) throw Error(fmt::format("what this wire carries cannot pass through '{}'", node));
  connect(draft, from, way->in);
  Yaml& value = draft.value(diagram->at(to.box), to.param, to.index);
  value = scalar(replace_mentions(value.text, [&](const Mention& mention) {
    return means(mention, diagram->at(from.box), from.port)
               ? diagram->at(node).mention(way->out.port)
               : mention.text();
  }));
}

}  // namespace thrum::editor
