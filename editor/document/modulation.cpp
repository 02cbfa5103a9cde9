#include "editor/document/modulation.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/yaml/edit/tree.h"
#include "editor/document/edits.h"
#include "editor/document/scale.h"
#include "editor/document/wiring.h"

namespace thrum::editor {
namespace {

using Kind = Param::Kind;

// The values that a source runs through.
struct Swing {
  double low = 0;
  double high = 1;
  double rest = 0;  // at which it should leave its target as it was
  Unit unit = Unit::kNone;

  double reach() const { return high > low ? std::max(high - rest, rest - low) : 1; }
  // Such as a `size` about 1, or a draw in semitones.
  bool is_factor() const {
    return unit == Unit::kRatio ||
           (unit == Unit::kNone && low > 0 && low <= 1 && high >= 1 && rest <= 2);
  }
  // From silence to about full level.
  bool is_level() const {
    return unit == Unit::kGain || (unit == Unit::kNone && low >= 0 && high <= 4);
  }
};

Swing swing_of(const Yaml& root, const Diagram& diagram, const Box& box) {
  Swing swing;
  const auto read = [&](const Yaml& value, double otherwise) {
    const std::optional<Quantity> number = scan_quantity(value.text);
    if (number && swing.unit == Unit::kNone) swing.unit = number->unit;
    return constant_value(value.text).value_or(otherwise);
  };
  const auto setting = [&](const char* key, double otherwise) {
    return read(value_of(root, box, key), otherwise);
  };
  if (box.gives_sound() || box.type.name == "lfo") {
    swing.low = -1;
  } else if (box.type.name == "choice") {
    swing.high = std::ssize(value_of(root, box, "options").items) - 1;
  } else if (box.role == Box::Role::kInput) {
    swing.rest = setting("default", std::max(0.0, setting("min", 0)));
    swing.low = setting("min", swing.rest > 0 ? swing.rest / 2 : swing.rest - 1);
    swing.high = setting("max", swing.rest > 0 ? swing.rest * 2 : swing.rest + 1);
    const std::string& unit = value_of(root, box, "unit").text;
    for (const Unit named : {Unit::kHertz, Unit::kSeconds, Unit::kGain, Unit::kRatio}) {
      if (unit == unit_name(named)) swing.unit = named;
    }
  } else if (box.type.name == "random") {
    std::tie(swing.low, swing.high) = std::minmax({setting("min", 0), setting("max", 1)});
    swing.rest = (swing.low + swing.high) / 2;
  } else if (const Param* table = box.param("points"); table && table->columns.size() > 1) {
    std::vector<double> values;
    for (const Yaml& point : value_of(root, box, "points").items)
      values.push_back(read(cell_of(*table, point, 1), 0));
    if (values.empty()) return swing;
    swing.low = std::ranges::min(values);
    swing.high = std::ranges::max(values);
    swing.rest = std::clamp(0.0, swing.low, swing.high);
  } else if (box.type.name == "smoother") {
    const Box* source = diagram.find(value_of(root, box, "in").text);
    if (source != nullptr && source->type.name != "smoother")
      return swing_of(root, diagram, *source);
  }
  return swing;
}

// The source as it departs from its rest.
std::string departure(const std::string& name, const Swing& swing) {
  if (swing.rest == 0) return name;
  return fmt::format("({} {} {})", name, swing.rest > 0 ? '-' : '+',
                     spell_number(std::abs(swing.rest), 6));
}

std::string level_factor(const std::string& name, const Swing& swing) {
  if (swing.is_level() || swing.is_factor()) return name;
  return fmt::format("(1 + {} * {})", spell_number(0.5 / swing.reach()), departure(name, swing));
}

std::string into_sound(const Diagram& diagram, const std::string& formula, const Box& source,
                       const std::string& name, const Swing& swing) {
  const std::vector<Mention> named = mentions_in(formula);
  if (named.empty()) return name;
  if (!source.gives_sound()) return times(formula, level_factor(name, swing));
  if (std::ranges::any_of(named, [&](const Mention& m) { return diagram.is_sound(m); }))
    return formula + " + " + name;
  // The control was wired first.
  return substitute("sound * control", [&](const Mention& mention) {
    return mention.name == "sound" ? name : formula;
  });
}

// Whether the source gives the very values that the parameter takes.
bool speaks_for(const Box& source, const Swing& swing, const Param& param, bool is_set) {
  const bool has_quantity = param.unit == Unit::kHertz || param.unit == Unit::kSeconds;
  if (has_quantity && swing.unit == param.unit) return true;
  if (param.unit == Unit::kHertz && swing.unit == Unit::kNone && swing.low >= 0 && swing.high >= 20)
    return true;
  if (source.role == Box::Role::kInput &&
      (source.name == param.name ||
       (swing.low == param.range.min && swing.high == param.range.max)))
    return true;
  // Such as a gate, or a curve's position.
  return !is_set && std::isinf(param.range.min) && std::isinf(param.range.max) && !has_quantity;
}

std::string into_value(const Box& target, const Param& param, const std::string& written,
                       const Box& source, const std::string& name, const Swing& swing) {
  const bool wired = !mentions_in(written).empty();
  if (!wired && speaks_for(source, swing, param, !written.empty())) return name;
  const double value = constant_value(written).value_or(param.default_value);
  const std::string formula = wired || constant_value(written) ? written
                              : value == 1 && param.unit == Unit::kGain
                                  ? "1"
                                  : spell_exactly(param, value);
  const Scale scale = fitting_scale(param, value);
  const bool is_pitch = param.unit == Unit::kHertz || param.unit == Unit::kRatio;
  if (wired || value != 0) {
    // Larger things sound lower.
    const bool lowers = source.name == "size" && is_pitch && param.name != "rate";
    if (swing.is_factor()) return times(formula, name, lowers);
    if (param.unit == Unit::kGain && param.range.min <= 0)
      return times(formula, source.gives_sound() ? name : level_factor(name, swing));
    const auto by_ratio = [&](const std::string& base) {
      return times(formula, base + " ^ " + departure(name, swing));
    };
    if (is_pitch) {
      const bool is_vibrato = source.type.name != "envelope" && source.role == Box::Role::kNode &&
                              source.type.name != "curve" &&
                              (param.unit == Unit::kRatio || target.type.name == "oscillator");
      return by_ratio('(' + spell_number((is_vibrato ? 2 : 12) / swing.reach()) + " st)");
    }
    if (param.unit == Unit::kGain) return by_ratio('(' + spell_number(12 / swing.reach()) + " dB)");
    if (scale.logarithmic || param.unit == Unit::kSeconds)
      return by_ratio(spell_number(std::exp2(std::min(1 / swing.reach(), 30.0)), 6));
  }
  // Toward the side that has room, and by half of it.
  const double above = scale.max - value;
  const double below = value - scale.min;
  const bool one_way = swing.rest <= swing.low;
  const bool down = one_way && !wired && below > 3 * above;
  double depth = (one_way ? down ? below : above : (above + below) / 2) / 2;
  if (scale.logarithmic) depth = scale.value_at(0.5);
  if (!(depth > 0)) depth = 0.5;
  const Unit unit = is_pitch || param.unit == Unit::kSeconds ? param.unit : Unit::kNone;
  return fmt::format("{} {} {} * {}", formula, down ? '-' : '+',
                     spell_value(Param::number("", unit, 0, {}, ""), depth / swing.reach(), 2),
                     departure(name, swing));
}

const std::string& formula_in(const Yaml& root, const Diagram& diagram, const Slot& slot) {
  return value_of(root, diagram.at(slot.box), slot.param, slot.index).text;
}

// Puts `replacement` for a wire's source in the formula where the wire ends.
void rewrite_wire(Draft& draft, const Source& from, const Slot& to,
                  const std::function<std::string(const std::string&)>& replacement) {
  const auto diagram = draft.diagram();
  const std::string formula = formula_in(draft.root(), *diagram, to);
  const MentionTest is_it = mentions(*diagram, from);
  const bool is_factor = divides_by(formula, is_it) == false;
  const auto replace = [&](const Mention& m) {
    return is_it(m) ? replacement(m.text()) : m.text();
  };
  // Within a product, one more factor needs no brackets.
  const bool once = std::ranges::count_if(mentions_in(formula), is_it) == 1;
  set_value(draft, to,
            is_factor && once ? replace_mentions(formula, replace) : substitute(formula, replace));
}

}  // namespace

std::string formula_with_wire(const Yaml& root, const Diagram& diagram, const Source& from,
                              const Slot& to) {
  const Box& source = diagram.at(from.box);
  const Box& target = diagram.at(to.box);
  const Param& param = *target.param(to.param);
  std::string name = source.mention(from.port);
  const std::string& formula = formula_in(root, diagram, to);
  if (param.kind == Kind::kChoice || (param.kind == Kind::kSignalList && to.index < 0)) return name;
  if (diagram.gives_trigger(name))
    return mentions_in(formula).empty() ? name : formula + " + " + name;
  const Swing swing = swing_of(root, diagram, source);
  return param.kind == Kind::kAudio ? into_sound(diagram, formula, source, name, swing)
                                    : into_value(target, param, formula, source, name, swing);
}

void connect_as_meant(Draft& draft, const Source& from, const Slot& to) {
  const auto diagram = draft.diagram();
  const Param* param = diagram->at(to.box).param(to.param);
  const bool lengthens = param != nullptr && param->kind == Kind::kSignalList && to.index < 0;
  if (lengthens || !wire_refusal(draft.root(), *diagram, from, to).empty())
    return connect(draft, from, to);
  set_value(draft, to, formula_with_wire(draft.root(), *diagram, from, to));
}

bool can_shape(const Yaml& root, const Diagram& diagram, const Source& control, const Source& sound,
               const Slot& to) {
  const Box& box = diagram.at(control.box);
  return !box.gives_sound() && !diagram.is_trigger({box.name, control.port}) &&
         diagram.is_sound({sound.box, sound.port}) &&
         wire_refusal(root, diagram, control, to).empty();
}

void shape_wire(Draft& draft, const Source& control, const Source& sound, const Slot& to) {
  const auto diagram = draft.diagram();
  const Box& box = diagram->at(control.box);
  const std::string factor =
      level_factor(box.mention(control.port), swing_of(draft.root(), *diagram, box));
  rewrite_wire(draft, sound, to, [&](const std::string& name) { return times(name, factor); });
}

void add_level(Draft& draft, const Source& from, const Slot& to) {
  rewrite_wire(draft, from, to, [](const std::string& name) { return "1 * " + name; });
}

std::optional<bool> wire_divides(const Yaml& root, const Diagram& diagram, const Source& from,
                                 const Slot& to) {
  const std::optional<bool> divides =
      divides_by(formula_in(root, diagram, to), mentions(diagram, from));
  const bool may = divides == true || swing_of(root, diagram, diagram.at(from.box)).low > 0;
  return may ? divides : std::nullopt;
}

void invert_wire(Draft& draft, const Source& from, const Slot& to) {
  const auto diagram = draft.diagram();
  set_value(draft, to,
            with_factor_inverted(formula_in(draft.root(), *diagram, to), mentions(*diagram, from)));
}

}  // namespace thrum::editor
