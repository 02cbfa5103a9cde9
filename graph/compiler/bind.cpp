#include "graph/compiler/bind.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/os/file.h"

namespace thrum {
namespace {

using Kind = Param::Kind;

std::string quote(const Param& param) { return '\'' + param.name + '\''; }

Expression number(double value, const Yaml* source) { return {source, {{.value = value}}, {}}; }

// Checks a formula that names nothing, and returns its value.
double checked_value(const Param& param, const Formula& terms, const Yaml& source) {
  if (terms.size() == 1 && !unit_suits(terms[0].unit, param.unit)) {
    source.fail(fmt::format("{} is {}, but {} is {}", quote(param), unit_description(param.unit),
                            source.text, unit_description(terms[0].unit)));
  }
  std::vector<double> stack;
  for (const Term& term : terms) {
    std::array<double, 3> operands{term.value};
    const int count = arity(term.op);
    std::copy(stack.end() - count, stack.end(), operands.begin());
    stack.resize(stack.size() - count);
    stack.push_back(evaluate(term.op, operands));
  }
  const double value = stack.back();
  if (!std::isfinite(static_cast<float>(value))) {
    source.fail(fmt::format("'{}' is not a finite number", source.text));
  }
  // A bound written in another unit, such as "-60 dB" for 0.001, may miss it by a rounding.
  const double nearest = std::clamp(value, param.range.min, param.range.max);
  if (std::abs(value - nearest) > 1e-12 * std::abs(nearest)) {
    const bool forgot_db = param.unit == Unit::kGain && value < 0;
    source.fail(fmt::format("{} is {}, outside its range, {}{}{}", quote(param), source.text,
                            describe(param.range),
                            param.unit == Unit::kHertz || param.unit == Unit::kSeconds
                                ? ' ' + std::string(unit_name(param.unit))
                                : "",
                            forgot_db ? "; for decibels, write dB" : ""));
  }
  if (param.kind == Kind::kInteger && value != std::floor(value)) {
    source.fail(fmt::format("{} must be a whole number, not {}", quote(param), source.text));
  }
  return nearest;
}

const std::vector<Yaml>& bounded_list(const Param& param, const Yaml& value) {
  const std::vector<Yaml>& items = value.list(quote(param));
  if (items.size() > param.max_items) {
    value.fail(fmt::format("{} has {} entries, and may have at most {}", quote(param), items.size(),
                           param.max_items));
  }
  if (items.empty() && param.is_required) value.fail(quote(param) + " is empty");
  return items;
}

// A row is a mapping, or a list in the order of the columns.
Table read_table(const Param& param, const Yaml& value, std::vector<Error>& warnings) {
  const std::vector<std::string> names = names_of(param.columns);
  const std::string what = "an entry of " + quote(param);
  Table table;
  for (const Yaml& row : bounded_list(param, value)) {
    const bool listed = row.kind == Yaml::Kind::kList;
    if (!listed) row.allow_keys(names, what);
    if (row.items.size() > names.size()) {
      row.fail(fmt::format("{} has {} numbers, and may have at most {}", what, row.items.size(),
                           names.size()));
    }
    std::vector<double>& cells = table.emplace_back();
    for (const Param& column : param.columns) {
      const Yaml* cell = row.find(column.name);
      if (listed && cells.size() < row.items.size()) cell = &row.items[cells.size()];
      if (cell == nullptr && column.is_required) {
        row.fail(fmt::format("{} needs {}", what, quote(column)));
      }
      cells.push_back(cell != nullptr ? fixed_number(column, *cell, &warnings)
                                      : column.default_value);
    }
  }
  return table;
}

std::vector<std::string> read_names(const Param& param, const Yaml& value) {
  std::vector<std::string> names;
  for (const Yaml& item : bounded_list(param, value)) {
    if (std::ranges::find(names, item.scalar("a name")) != names.end()) {
      item.fail(fmt::format("'{}' is repeated in {}", item.text, quote(param)));
    }
    names.push_back(item.text);
  }
  return names;
}

}  // namespace

std::optional<NodeType> with_listed_options(const NodeType& type, const Yaml& settings) {
  std::optional<NodeType> filled;
  for (std::size_t i = 0; i < type.params.size(); ++i) {
    const std::string& list = type.params[i].options_from;
    const Yaml* value = list.empty() ? nullptr : settings.find(list);
    if (value == nullptr) continue;
    if (!filled) filled = type;
    Param& choice = filled->params[i];
    choice.options = read_names(*std::ranges::find(type.params, list, &Param::name), *value);
    choice.range.max = std::max(0.0, choice.options.size() - 1.0);
  }
  return filled;
}

double fixed_number(const Param& param, const Yaml& value, std::vector<Error>* warnings) {
  value.scalar(quote(param));
  Formula terms = parse_formula(value, warnings);
  std::ranges::for_each(terms, resolve_constant);
  if (const auto name = std::ranges::find(terms, Op::kName, &Term::op); name != terms.end()) {
    throw Error(value.where(name->offset),
                fmt::format("{} must be a fixed number, not '{}'", quote(param), name->name));
  }
  const double number = checked_value(param, terms, value);
  // Fitted tables hold gains of either sign, but hardly whole ones.
  if (warnings != nullptr && param.unit == Unit::kGain && terms.size() == 1 &&
      number == std::floor(number)) {
    if (const std::string doubt = doubt_about_gain(number); !doubt.empty()) {
      warnings->emplace_back(value.where(), doubt);
    }
  }
  return number;
}

Wire Scope::resolve(const Term& term, const Yaml& source) const {
  const auto failure = [&](const std::string& cause) {
    return Error(source.where(term.offset), cause);
  };
  const auto found = symbols_.find(term.name);
  if (found == symbols_.end()) {
    std::vector<std::string> names;
    names.reserve(symbols_.size());
    for (const auto& symbol : symbols_) names.push_back(symbol.first);
    std::ranges::sort(names);
    throw failure(
        fmt::format("no input or node is named '{}'{}", term.name, suggest(term.name, names)));
  }
  const Symbol& symbol = found->second;
  if (symbol.ports == nullptr) {
    if (term.port.empty()) return {symbol.vertex, 0};
    throw failure(fmt::format("'{}' is an input, and has no port '{}'", term.name, term.port));
  }

  const std::vector<Port>& ports = *symbol.ports;
  auto port = std::ranges::find(ports, term.port.empty() ? "out" : term.port, &Port::name);
  if (port == ports.end() && term.port.empty() && ports.size() == 1) port = ports.begin();
  if (port == ports.end()) {
    std::vector<std::string> names = names_of(ports);
    if (!term.port.empty()) {
      throw failure(fmt::format("'{}' has no output '{}'{}", term.name, term.port,
                                suggest(term.port, names)));
    }
    for (std::string& name : names) name.insert(0, term.name + '.');
    throw failure(fmt::format("'{}' has several outputs; name {}", term.name, alternatives(names)));
  }
  const int index = static_cast<int>(port - ports.begin());
  return symbol.vertex_per_port ? Wire{symbol.vertex + index, 0} : Wire{symbol.vertex, index};
}

Expression Scope::expression(const Yaml& value, const std::string& what) const {
  value.scalar(what);
  std::vector<Error> warnings;
  Expression result{&value, parse_formula(value, &warnings), {}};
  compilation_.warn(warnings);
  for (Term& term : result.terms) {
    if (term.op == Op::kName && !symbols_.contains(term.name)) resolve_constant(term);
    if (term.op == Op::kName) result.wires.push_back(resolve(term, value));
  }
  return result;
}

// Warns of a bare number, or a bare input, that looks like decibels.
void Scope::check_gain(const Expression& expression) const {
  const Term& term = expression.terms[0];
  if (expression.terms.size() != 1 || term.unit != Unit::kNone) return;
  const Input* input = term.op == Op::kName ? symbols_.at(term.name).input : nullptr;
  if (input != nullptr && input->unit == Unit::kGain) return;  // it has warned by itself
  std::string doubt = doubt_about_gain(input != nullptr ? input->default_value : term.value);
  if (doubt.empty()) return;
  if (input != nullptr) doubt += fmt::format(" in the input, or db({}) here", term.name);
  compilation_.warn(expression.source->where(), doubt);
}

Table Scope::table(const Param& param, const Yaml& value) const {
  std::vector<Error> warnings;
  Table rows = read_table(param, value, warnings);
  compilation_.warn(warnings);
  return rows;
}

Expression Scope::quantity(const Param& param, const Yaml& value) const {
  Expression result = expression(value, quote(param));
  if (param.unit == Unit::kGain) check_gain(result);
  if (!result.wires.empty()) return result;
  return number(checked_value(param, result.terms, value), &value);
}

Expression Scope::choice(const Param& param, const Yaml& value) const {
  const auto option = std::ranges::find(param.options, value.scalar(quote(param)));
  if (option != param.options.end()) return number(option - param.options.begin(), &value);
  if (symbols_.contains(value.text)) return expression(value, quote(param));
  value.fail(fmt::format("{} has no option '{}'{}", quote(param), value.text,
                         suggest(value.text, param.options)));
}

std::string Scope::path(const Yaml& value, bool is_patch) const {
  if (value.scalar("a file's name").empty()) value.fail("the file's name is empty");
  // A setting has no line. It was typed in a shell, which completes names in the current folder.
  if (value.line == 0 && os::status(value.text).exists()) return value.text;
  return compilation_.locate(patch_path_, value.text, is_patch);
}

Argument Scope::bind(const Param& param, const Yaml* value, const Vertex& node) const {
  Argument argument{value};
  if (value == nullptr) {
    if (param.is_required) {
      throw Error(node.where, fmt::format("node '{}' needs {}", node.path, quote(param)));
    }
    argument.fires_at_start = param.fires_at_start;
    if (param.kind <= Kind::kChoice) argument.expressions = {number(param.default_value, nullptr)};
    return argument;
  }
  switch (param.kind) {
    case Kind::kAudio:
    case Kind::kSignal:
    case Kind::kTrigger:
    case Kind::kNumber:
    case Kind::kInteger:
      argument.expressions.push_back(quantity(param, *value));
      break;
    case Kind::kFlag:
      argument.expressions.push_back(number(value->flag(quote(param)) ? 1 : 0, value));
      break;
    case Kind::kChoice:
      argument.expressions.push_back(choice(param, *value));
      break;
    case Kind::kFile:
      if (param.max_items == 1 || value->kind != Yaml::Kind::kList) {
        argument.words.push_back(path(*value));
      } else {
        for (const Yaml& item : bounded_list(param, *value)) argument.words.push_back(path(item));
      }
      break;
    case Kind::kSignalList:
      for (const Yaml& item : bounded_list(param, *value)) {
        argument.expressions.push_back(quantity(param, item));
      }
      break;
    case Kind::kNames:
      argument.words = read_names(param, *value);
      break;
    case Kind::kTable:
      argument.table = table(param, *value);
      break;
  }
  return argument;
}

}  // namespace thrum
