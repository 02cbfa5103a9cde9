#include "editor/document/wiring.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/yaml/edit/tree.h"
#include "editor/document/scale.h"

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

// A formula that has come to name nothing, as a number that the parameter accepts. A wire may run
// out of range, but a number may not.
std::string as_number(const Param& param, const std::string& formula) {
  if (formula.empty() || !mentions_in(formula).empty()) return formula;
  const std::optional<double> value = constant_value(formula);
  if (!value || param.kind == Kind::kTrigger || param.kind == Kind::kChoice) return "";
  const std::optional<Quantity> number = is_number(formula) ? scan_quantity(formula) : std::nullopt;
  const bool fits = *value >= param.range.min && *value <= param.range.max;
  return number && fits && unit_suits(number->unit, param.unit) ? formula
                                                                : spell_exactly(param, *value);
}

// The default of a number or a choice input, as a parameter would be given it.
std::optional<std::string> value_of_input(const Yaml& root, const Box& input, const Param& param) {
  if (input.role != Box::Role::kInput) return std::nullopt;
  const std::string& written = value_of(root, input, "default").text;
  if (input.type.name == "choice") {
    const std::vector<Yaml>& options = value_of(root, input, "options").items;
    auto option = std::ranges::find(options, written, &Yaml::text);
    if (option == options.end()) option = options.begin();
    if (option == options.end()) return std::nullopt;
    return param.kind == Kind::kChoice ? option->text : std::to_string(option - options.begin());
  }
  if (input.type.name != "number") return std::nullopt;
  if (constant_value(written)) return written;
  const std::string& min = value_of(root, input, "min").text;
  const std::string& max = value_of(root, input, "max").text;
  return constant_value(min).value_or(0) > 0   ? min
         : constant_value(max).value_or(0) < 0 ? max
                                               : "0";
}

std::string unwired(const Yaml& root, const Diagram& diagram, const Param& param,
                    const std::string& formula, const MentionTest& goes) {
  const auto value = [&](const Mention& mention) {
    const Box* box = goes(mention) ? diagram.find(mention.name) : nullptr;
    return box != nullptr ? value_of_input(root, *box, param) : std::nullopt;
  };
  const std::vector<Mention> named = mentions_in(formula);
  if (std::ranges::none_of(named, goes)) return formula;
  if (param.kind == Kind::kChoice) return value(named[0]).value_or("");
  const std::string rest = without_wires(diagram, param, formula, [&](const Mention& mention) {
    return goes(mention) && !value(mention);
  });
  const std::string filled = substitute(rest, value);
  return filled == rest ? rest : as_number(param, simplified(filled));
}

// What passes through each of some nodes, in terms of the boxes that are not among them.
class Bypasses {
 public:
  Bypasses(const Yaml& root, const Diagram& diagram, const std::vector<std::string>& nodes)
      : root_(root), diagram_(diagram), nodes_(nodes.begin(), nodes.end()) {}

  std::string past(const std::string& formula, int depth = 0) {
    return substitute(formula, [&](const Mention& mention) -> std::optional<std::string> {
      constexpr int kMaxDepth = 500;
      constexpr std::size_t kMaxLength = 4000;  // branches that meet again double it each time
      if (!nodes_.contains(mention.name) || depth > kMaxDepth) return std::nullopt;
      // A cycle finds its own entry, still empty.
      const auto [found, fresh] = known_.try_emplace(mention.text());
      if (fresh) found->second = past(feed_of(mention), depth + 1);
      if (mentions_in(found->second).empty() || found->second.size() > kMaxLength) return {};
      return found->second;
    });
  }

 private:
  // A port named like an input, such as `left`, carries that input and those that have no port.
  std::string feed_of(const Mention& mention) const {
    const Box& box = diagram_.at(mention.name);
    if (box.role != Box::Role::kNode) return "";
    const Port& port = box.type.outputs[box.port(mention.port)];
    if (port.is_trigger)
      return box.type.name == "trigger_delay" ? value_of(root_, box, "trigger").text : "";
    if (!box.gives_sound() && box.type.name != "smoother") return "";
    std::string sum;
    for (const Param& param : box.type.params) {
      const std::string& feed = value_of(root_, box, param.name).text;
      const bool of_another = box.param(port.name) != nullptr && param.name != port.name &&
                              std::ranges::count(box.type.outputs, param.name, &Port::name) > 0;
      if (param.kind != Kind::kAudio || of_another || mentions_in(feed).empty()) continue;
      sum += (sum.empty() ? "" : " + ") + feed;
    }
    return sum;
  }

  const Yaml& root_;
  const Diagram& diagram_;
  std::set<std::string> nodes_;
  std::map<std::string, std::string> known_;
};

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
  const std::vector<Mention> named = mentions_in(*param, value);
  if (std::ranges::any_of(named, mentions(diagram, from))) {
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
    wants = named.empty() ? gives : diagram.gives_trigger(value.text);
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

MentionTest mentions(const Diagram& diagram, const Source& source) {
  return [&box = diagram.at(source.box), port = source.port](const Mention& mention) {
    return means(mention, box, port);
  };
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

std::string without_wires(const Diagram& diagram, const Param& param, const std::string& formula,
                          const MentionTest& goes) {
  Removal how;
  if (diagram.gives_trigger(formula)) {
    how.carries = [&](const Mention& mention) { return diagram.is_trigger(mention); };
  } else if (param.kind == Kind::kAudio) {
    how.carries = [&](const Mention& mention) { return diagram.is_sound(mention); };
  } else {
    how.keeps_number = true;
  }
  const std::string rest = remove_mentions(formula, goes, how);
  return rest == formula ? rest : as_number(param, rest);
}

void disconnect(Draft& draft, const Source& from, const Slot& to) {
  const auto diagram = draft.diagram();
  const Box& target = diagram->at(to.box);
  const Param* param = target.param(to.param);
  if (param == nullptr) throw Error(fmt::format("'{}' has no '{}'", target.name, to.param));
  const std::string rest =
      unwired(draft.root(), *diagram, *param,
              value_of(draft.root(), target, to.param, to.index).text, mentions(*diagram, from));
  const std::optional<double> number =
      param->kind == Kind::kChoice ? std::nullopt : constant_value(rest);
  // A constant is no sound.
  if (rest.empty() || (number && (param->kind == Kind::kAudio ||
                                  (to.index < 0 && *number == param->default_value))))
    return draft.clear(target, to.param, to.index);
  draft.value(target, to.param, to.index) = scalar(rest);
}

void disconnect_all(Draft& draft, const std::vector<std::string>& boxes) {
  const auto diagram = draft.diagram();
  const std::set<std::string> gone(boxes.begin(), boxes.end());
  const auto goes = [&](const Mention& mention) { return gone.contains(mention.name); };
  draft.edit_formulas([&](const Box& /*box*/, const Param& param, const std::string& formula) {
    return unwired(draft.root(), *diagram, param, formula, goes);
  });
}

void wire_past(Draft& draft, const std::vector<std::string>& nodes) {
  const auto diagram = draft.diagram();
  Bypasses bypasses(draft.root(), *diagram, nodes);
  draft.edit_formulas([&](const Box& box, const Param& /*param*/, const std::string& formula) {
    return std::ranges::count(nodes, box.id) > 0 ? formula : bypasses.past(formula);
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
