#include "graph/compiler/fold.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

namespace thrum {

// A formula, or a part of one, that is left to run.
struct ConstantFolder::Folded {
  std::vector<Piece> pieces;
  Value value;  // its operand counts only if there is just one piece
};

namespace {

Piece constant_piece(double value) { return {Op::kName, {.value = value}}; }

// Triggers can be merged and their velocities scaled. Anything else would fire on every frame.
bool gives_trigger(const Term& term, std::span<const Value> operands, const Yaml& source) {
  const auto count = std::ranges::count(operands, true, &Value::is_trigger);
  if (count == 0) return false;
  const bool merges = (term.op == Op::kAdd || term.op == Op::kMax) && count == 2;
  const bool scales =
      term.op == Op::kMultiply || (term.op == Op::kDivide && !operands[1].is_trigger);
  const bool picks = term.op == Op::kIf && count == 2 && !operands[0].is_trigger;
  if (merges || scales || picks) return true;
  throw Error(source.where(term.offset),
              "a trigger can only be added to another trigger, or multiplied or divided by a "
              "number; an impulse or an envelope turns it into a signal");
}

void check_kind(const Value& value, const Param& param, const Yaml& source) {
  const bool wants_trigger = param.kind == Param::Kind::kTrigger;
  if (wants_trigger && !value.is_trigger) {
    source.fail(
        fmt::format("'{}' needs a trigger, such as a trigger input or a clock, but '{}' "
                    "is not one",
                    param.name, source.text));
  }
  if (!wants_trigger && value.is_trigger) {
    source.fail(
        fmt::format("'{}' is a trigger, but '{}' needs a signal; an impulse or an "
                    "envelope turns one into the other",
                    source.text, param.name));
  }
}

// If the formula is slope * wire + offset for a single wire: that wire, with its Affine.
std::optional<Operand> affine_wire(std::span<const Piece> pieces) {
  struct AffineTerm {
    double slope;
    double offset;
    bool moves;
  };
  std::optional<Operand> wire;
  std::vector<AffineTerm> stack;
  for (const auto& [op, operand] : pieces) {
    if (op == Op::kName) {
      if (!operand.constant() && wire) return std::nullopt;
      if (!operand.constant()) wire = operand;
      stack.push_back(operand.constant() ? AffineTerm{0, operand.value, false}
                                         : AffineTerm{1, 0, true});
      continue;
    }
    const AffineTerm b = op == Op::kNegate ? AffineTerm{0, -1, false} : stack.back();
    if (op != Op::kNegate) stack.pop_back();
    if (stack.empty()) return std::nullopt;
    AffineTerm& a = stack.back();
    if (op == Op::kAdd || op == Op::kSubtract) {
      const double sign = op == Op::kAdd ? 1 : -1;
      a = {a.slope + sign * b.slope, a.offset + sign * b.offset, true};
    } else if (op == Op::kMultiply || op == Op::kNegate) {
      a = {a.slope * b.offset + a.offset * b.slope, a.offset * b.offset, true};
    } else if (op == Op::kDivide && !b.moves) {
      a = {a.slope / b.offset, a.offset / b.offset, true};
    } else {
      return std::nullopt;
    }
  }
  if (!wire) return std::nullopt;
  wire->affine = {static_cast<float>(stack[0].slope), static_cast<float>(stack[0].offset)};
  const bool finite = std::isfinite(wire->affine.slope) && std::isfinite(wire->affine.offset);
  return finite ? wire : std::nullopt;
}

}  // namespace

ConstantFolder::Folded ConstantFolder::fold(const Expression& expression) const {
  std::vector<Piece> pieces;
  std::vector<Value> stack;
  std::vector<std::size_t> starts;  // of each stacked value's pieces
  const auto check_finite = [&](const Operand& operand) {
    if (operand.constant() && !std::isfinite(static_cast<float>(operand.value))) {
      expression.source->fail(fmt::format("'{}' is not a finite number", expression.source->text));
    }
  };
  // What `if` passes over may be infinite, as in if(x > 0, 1 / x, 0).
  const bool branches = std::ranges::count(expression.terms, Op::kIf, &Term::op) > 0;
  const auto push = [&](const Value& value) {
    if (!branches) check_finite(value.operand);
    starts.push_back(pieces.size());
    stack.push_back(value);
    pieces.push_back({Op::kName, value.operand});
  };

  auto wire = expression.wires.begin();
  for (const Term& term : expression.terms) {
    if (term.op == Op::kNumber) {
      push({.operand = {.value = term.value}});
      continue;
    }
    if (term.op == Op::kName) {
      push(values_[wire->vertex][wire->port]);
      ++wire;
      continue;
    }
    const std::size_t first = stack.size() - arity(term.op);
    const std::span<const Value> operands = std::span(stack).subspan(first);
    Value result{.is_trigger = gives_trigger(term, operands, *expression.source)};
    if (term.op == Op::kIf && operands[0].operand.constant()) {
      const std::size_t taken = first + (operands[0].operand.value != 0 ? 1 : 2);
      if (taken + 1 < starts.size()) pieces.resize(starts[taken + 1]);
      pieces.erase(pieces.begin() + starts[first], pieces.begin() + starts[taken]);
      stack[first] = stack[taken];
      stack.resize(first + 1);
      starts.resize(first + 1);
      continue;
    }
    std::array<double, 3> numbers{};
    bool all_constant = true;
    bool any_zero = false;
    for (std::size_t i = 0; i < operands.size(); ++i) {
      numbers.at(i) = operands[i].operand.value;
      all_constant = all_constant && operands[i].operand.constant();
      any_zero = any_zero || (operands[i].operand.constant() && numbers.at(i) == 0);
      result.per_trigger = result.per_trigger || operands[i].per_trigger;
    }
    const std::size_t start = starts[first];
    stack.resize(first);
    starts.resize(first);
    if (all_constant || (term.op == Op::kMultiply && any_zero)) {
      pieces.resize(start);
      result.operand.value = all_constant ? evaluate(term.op, numbers) : 0;
      push(result);
    } else {
      pieces.push_back({term.op});
      result.operand.task = static_cast<int>(tasks_.size());
      stack.push_back(result);
      starts.push_back(start);
    }
  }
  check_finite(stack.back().operand);
  return {std::move(pieces), stack.back()};
}

Value ConstantFolder::finish(const Folded& folded, Range range, const std::string& path) {
  Value value = folded.value;
  if (folded.pieces.size() == 1) {
    if (value.operand.constant()) {
      value.operand.value = std::clamp(value.operand.value, range.min, range.max);
      return value;
    }
    if (value.bounds.min >= range.min && value.bounds.max <= range.max) return value;
  }
  value.operand = {static_cast<int>(tasks_.size()), 0};
  value.bounds = range;
  tasks_.push_back(formula_task(path, folded.pieces, range));
  if (std::ranges::any_of(folded.pieces,
                          [&](const Piece& p) { return follows_notes(p.operand); })) {
    std::vector<Piece>& pieces = note_formulas_[value.operand.task] = folded.pieces;
    if (std::isfinite(range.min))
      pieces.insert(pieces.end(), {constant_piece(range.min), {Op::kMax}});
    if (std::isfinite(range.max))
      pieces.insert(pieces.end(), {constant_piece(range.max), {Op::kMin}});
  }
  return value;
}

const Input* ConstantFolder::note_input(const Operand& operand) const {
  if (operand.task != Operand::kPatchInput || played_inputs_.empty()) return nullptr;
  const Input& input = played_inputs_[operand.port];
  const bool played =
      input.type == Input::Type::kTrigger || input.from_note != Input::FromNote::kNothing;
  return played ? &input : nullptr;
}

bool ConstantFolder::follows_notes(const Operand& operand) const {
  return note_input(operand) != nullptr || note_formulas_.contains(operand.task);
}

std::vector<Piece> ConstantFolder::note_formula(const Operand& operand) const {
  // Formulas of formulas can double in length at each level.
  constexpr std::size_t kMaxPieces = 512;
  if (!follows_notes(operand)) return {};
  std::vector<Piece> pieces;
  for (std::vector<Piece> left{{Op::kName, operand}}; !left.empty();) {
    if (pieces.size() + left.size() > kMaxPieces) return {};
    const Piece piece = left.back();
    left.pop_back();
    if (const auto inner = note_formulas_.find(piece.operand.task); inner != note_formulas_.end()) {
      left.insert(left.end(), inner->second.rbegin(), inner->second.rend());
    } else {
      pieces.push_back(piece);
    }
  }
  return pieces;
}

Value ConstantFolder::output(const Expression& expression, const std::string& path) {
  return finish(fold(expression), {}, path);
}

// Options are matched by name, so an input may offer some of a node's, in any order.
Value ConstantFolder::choice(const Expression& expression, const Param& param,
                             const std::string& path) {
  const Yaml& source = *expression.source;
  const Value input = fold(expression).value;
  if (input.options == nullptr) {
    source.fail(fmt::format("'{}' takes {}, or a choice input; '{}' is not one", param.name,
                            alternatives(param.options), source.text));
  }
  if (*input.options == param.options) return input;

  // The sum over options i of index(i) * max(0, 1 - |input - i|).
  Folded picked{{constant_piece(0)}, {.per_trigger = input.per_trigger}};
  for (std::size_t i = 0; i < input.options->size(); ++i) {
    const std::string& name = (*input.options)[i];
    const auto option = std::ranges::find(param.options, name);
    if (option == param.options.end()) {
      source.fail(fmt::format("'{}' offers '{}', which is not an option of '{}'{}", source.text,
                              name, param.name, suggest(name, param.options)));
    }
    const double index = option - param.options.begin();
    if (input.operand.value == i) picked.value.operand.value = index;
    if (input.operand.constant()) continue;
    picked.pieces.insert(picked.pieces.end(), {constant_piece(index),
                                               constant_piece(0),
                                               constant_piece(1),
                                               {Op::kName, input.operand},
                                               constant_piece(i),
                                               {Op::kSubtract},
                                               {Op::kAbs},
                                               {Op::kSubtract},
                                               {Op::kMax},
                                               {Op::kMultiply},
                                               {Op::kAdd}});
  }
  return finish(picked, param.range, path);
}

Value ConstantFolder::parameter(const Expression& expression, const Param& param,
                                const std::string& path) {
  using Kind = Param::Kind;
  Value value;
  if (param.kind == Kind::kChoice && !expression.wires.empty()) {
    value = choice(expression, param, path);
  } else {
    const Folded folded = fold(expression);
    if (expression.source != nullptr) check_kind(folded.value, param, *expression.source);
    const auto wire = param.is_control_rate ? affine_wire(folded.pieces) : std::nullopt;
    value = wire ? Value{.operand = *wire} : finish(folded, param.range, path);
    value.operand.is_control_rate = param.is_control_rate;
  }
  const bool fixed = param.kind == Kind::kNumber || param.kind == Kind::kInteger || param.is_fixed;
  if (fixed && !value.operand.constant()) {
    expression.source->fail(
        fmt::format("'{}' is fixed while the patch plays, so it cannot follow "
                    "'{}'",
                    param.name, expression.source->text));
  }
  if (param.kind == Kind::kInteger) value.operand.value = std::round(value.operand.value);
  value.is_trigger = param.kind == Kind::kTrigger;
  value.options = param.kind == Kind::kChoice ? &param.options : nullptr;
  return value;
}

}  // namespace thrum
