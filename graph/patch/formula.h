// Formulas such as "0.5 * noise + max(size, 2 ms)", held in postfix order so that nothing which
// reads one needs to recurse.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/quantity.h"
#include "base/yaml/yaml.h"

namespace thrum {

enum class Op : std::uint8_t {
  kNumber,
  kName,
  kNegate,
  kAbs,
  kExp,
  kLog,
  kTanh,
  kSqrt,
  kFloor,
  kRound,
  kSin,
  kCos,
  kTan,
  kLog2,
  kLog10,
  kMtof,
  kDb,
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kPower,
  kMin,
  kMax,
  kMod,
  kLess,
  kLessEqual,
  kGreater,
  kGreaterEqual,
  kEqual,
  kNotEqual,
  kClamp,
  kIf,
  kMultiplyAdd,  // a * b + c; made by the compiler
};

int arity(Op op);

// Of an operator; operands past its arity are ignored.
double evaluate(Op op, const std::array<double, 3>& operands);

struct Term {
  Op op = Op::kNumber;
  double value = 0;  // of a number
  Unit unit = Unit::kNone;
  std::string name{};      // of an input or a node
  std::string port{};      // after the dot, if there is one
  std::size_t offset = 0;  // in the text
};

using Formula = std::vector<Term>;

// Throws Error, located within the scalar. What is valid but probably not meant, such as a sum of
// decibels, is added to `warnings`.
Formula parse_formula(const Yaml& scalar, std::vector<Error>* warnings = nullptr);

// Turns the name `pi` into its number. For a term that names no input or node, which come first.
void resolve_constant(Term& term);

// Whether formulas can use `text` as the name of an input, a node or a port.
bool is_name(std::string_view text);

}  // namespace thrum
