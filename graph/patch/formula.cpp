#include "graph/patch/formula.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/limits.h"
#include "base/text.h"

namespace thrum {
namespace {

struct Function {
  std::string_view name;
  Op op;
};

constexpr std::array<Function, 9> kFunctions{{{"min", Op::kMin},
                                              {"max", Op::kMax},
                                              {"clamp", Op::kClamp},
                                              {"abs", Op::kAbs},
                                              {"exp", Op::kExp},
                                              {"log", Op::kLog},
                                              {"tanh", Op::kTanh},
                                              {"sqrt", Op::kSqrt},
                                              {"floor", Op::kFloor}}};

// Letters of any script may stand in a name, but not the punctuation and signs that word
// processors put in place of ASCII's: U+0080 to U+00BF, × and ÷, and U+2000 to U+2FFF.
std::size_t name_length(std::string_view text) {
  std::size_t length = 0;
  for (; length < text.size(); ++length) {
    const std::string_view rest = text.substr(length);
    const auto c = static_cast<unsigned char>(rest[0]);
    const bool sign = c == 0xC2 || c == 0xE2 || rest.starts_with("×") || rest.starts_with("÷");
    const bool letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= 0x80 && !sign);
    if (!letter && c != '_' && !(length > 0 && c >= '0' && c <= '9')) break;
  }
  return length;
}

// Recursive descent. From loosest to tightest: + -, * /, a sign, ^.
class Parser {
 public:
  explicit Parser(const Yaml& source) : source_(source), rest_(source.text) {}

  Formula parse() {
    sum();
    if (rest_.empty()) return std::move(terms_);
    if (rest_[0] == ',') fail("unexpected ','; numbers take a decimal point, and no commas");
    if (rest_[0] == ')') fail("this ')' has no matching '('");
    unexpected("an operator");
  }

 private:
  std::size_t offset() const { return source_.text.size() - rest_.size(); }

  [[noreturn]] void fail(const std::string& cause) const {
    throw Error(source_.where(offset()), cause);
  }

  [[noreturn]] void unexpected(std::string_view wanted) const {
    if (rest_.empty()) fail(fmt::format("the formula ends where {} is needed", wanted));
    const std::string_view word = rest_.substr(0, name_length(rest_));
    if (!word.empty() && !terms_.empty() && last_number_end_ == offset()) {
      fail(fmt::format("'{}' is not a unit (Hz, kHz, s, ms, dB, st, %); to multiply, write *",
                       word));
    }
    fail(fmt::format("expected {}, but found '{}'", wanted, rest_.substr(0, rest_.find(' '))));
  }

  bool take_exactly(std::string_view token) {
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  void skip_spaces() {
    while (take_exactly(" ") || take_exactly("\t") || take_exactly("\n") ||
           take_exactly("\u00A0") || take_exactly("\u202F")) {
    }
  }

  bool take(std::string_view token) {
    skip_spaces();
    return take_exactly(token);
  }

  bool take_minus() { return take("-") || take("\u2212") || take("\u2013"); }

  void emit(Op op, std::size_t at) { terms_.push_back({.op = op, .offset = at}); }

  static bool is_logarithmic(const std::optional<Quantity>& quantity) {
    return quantity && (quantity->unit == Unit::kGain || quantity->unit == Unit::kRatio);
  }

  void sum() {
    product();
    for (;;) {
      skip_spaces();
      const std::size_t at = offset();
      const bool minus = take_minus();
      if (!minus && !take("+")) return;
      // "x -6 dB" reads as "x, 6 dB down", but would subtract 2.
      if (minus && is_logarithmic(scan_quantity(rest_)) && !rest_.starts_with('-')) {
        fail("dB and st are factors: write 'x * -6 dB' to scale, or 'x - (6 dB)' to subtract");
      }
      product();
      emit(minus ? Op::kSubtract : Op::kAdd, at);
    }
  }

  void product() {
    signed_power();
    for (;;) {
      skip_spaces();
      const std::size_t at = offset();
      const bool times = take("*") || take("×");
      if (!times && !take("/") && !take("÷")) return;
      signed_power();
      emit(times ? Op::kMultiply : Op::kDivide, at);
    }
  }

  void signed_power() {
    if (++depth_ > kMaxNesting) fail(fmt::format("nested more than {} deep", kMaxNesting));
    skip_spaces();
    const std::size_t at = offset();
    // The sign of "-14 dB" belongs to the number.
    const bool literal = is_logarithmic(scan_quantity(rest_));
    if (!literal && take_minus()) {
      signed_power();
      negate(at);
    } else if (!literal && take("+")) {
      signed_power();
    } else {
      operand();
      if (take("^")) {
        signed_power();
        emit(Op::kPower, at);
      }
    }
    --depth_;
  }

  void negate(std::size_t at) {
    if (terms_.back().op == Op::kNumber) {
      terms_.back().value = -terms_.back().value;
    } else {
      emit(Op::kNegate, at);
    }
  }

  void operand() {
    if (terms_.size() > kMaxExpandedValues) {
      fail(fmt::format("the formula has more than {} terms", kMaxExpandedValues));
    }
    const std::size_t at = offset();
    if (const std::optional<Quantity> number = scan_quantity(rest_)) {
      terms_.push_back({.value = number->value, .unit = number->unit, .offset = at});
      rest_.remove_prefix(number->length);
      skip_spaces();
      last_number_end_ = offset();
    } else if (take("(")) {
      sum();
      if (!take(")")) unexpected("')'");
    } else if (std::string name = take_name("a number, a name or '('"); take_exactly(".")) {
      terms_.push_back({Op::kName, 0, Unit::kNone, std::move(name), take_name("a port"), at});
    } else if (take("(")) {
      call(name, at);
    } else {
      terms_.push_back({.op = Op::kName, .name = std::move(name), .offset = at});
    }
  }

  std::string take_name(std::string_view wanted) {
    const std::string_view name = rest_.substr(0, name_length(rest_));
    if (name.empty()) unexpected(wanted);
    rest_.remove_prefix(name.size());
    return std::string(name);
  }

  void call(const std::string& name, std::size_t at) {
    const auto* function = std::ranges::find(kFunctions, name, &Function::name);
    if (function == kFunctions.end()) {
      throw Error(source_.where(at), fmt::format("unknown function '{}'{}", name,
                                                 suggest(name, names_of(kFunctions))));
    }
    const int needed = arity(function->op);
    const bool any_number = function->op == Op::kMin || function->op == Op::kMax;
    int count = 0;
    do {
      sum();
      if (++count == needed || (count > needed && any_number)) emit(function->op, at);
    } while (take(","));
    if (!take(")")) unexpected("')'");
    if (count < needed || (count > needed && !any_number)) {
      throw Error(source_.where(at),
                  fmt::format("{}() takes {}, not {}", name, plural(needed, "value"), count));
    }
  }

  const Yaml& source_;
  std::string_view rest_;
  Formula terms_;
  int depth_ = 0;
  std::size_t last_number_end_ = 0;
};

}  // namespace

int arity(Op op) {
  if (op < Op::kNegate) return 0;
  if (op < Op::kAdd) return 1;
  return op < Op::kClamp ? 2 : 3;
}

double evaluate(Op op, const std::array<double, 3>& operands) {
  const auto [a, b, c] = operands;
  switch (op) {
    case Op::kNumber:
    case Op::kName:
      break;
    case Op::kNegate:
      return -a;
    case Op::kAbs:
      return std::abs(a);
    case Op::kExp:
      return std::exp(a);
    case Op::kLog:
      return std::log(a);
    case Op::kTanh:
      return std::tanh(a);
    case Op::kSqrt:
      return std::sqrt(a);
    case Op::kFloor:
      return std::floor(a);
    case Op::kAdd:
      return a + b;
    case Op::kSubtract:
      return a - b;
    case Op::kMultiply:
      return a * b;
    case Op::kDivide:
      return a / b;
    case Op::kPower:
      return std::pow(a, b);
    case Op::kMin:
      return std::min(a, b);
    case Op::kMax:
      return std::max(a, b);
    case Op::kClamp:
      return std::min(std::max(a, b), c);
    case Op::kMultiplyAdd:
      return a * b + c;
  }
  return a;
}

Formula parse_formula(const Yaml& scalar) { return Parser(scalar).parse(); }

bool is_name(std::string_view text) { return !text.empty() && name_length(text) == text.size(); }

}  // namespace thrum
