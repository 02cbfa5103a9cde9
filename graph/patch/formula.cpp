#include "graph/patch/formula.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/limits.h"
#include "base/text.h"

namespace thrum {
namespace {

struct Function {
  std::string_view name;
  Op op;
};

constexpr auto kFunctions = std::to_array<Function>(
    {{"min", Op::kMin},     {"max", Op::kMax},   {"clamp", Op::kClamp}, {"abs", Op::kAbs},
     {"exp", Op::kExp},     {"log", Op::kLog},   {"tanh", Op::kTanh},   {"sqrt", Op::kSqrt},
     {"floor", Op::kFloor}, {"sin", Op::kSin},   {"cos", Op::kCos},     {"tan", Op::kTan},
     {"pow", Op::kPower},   {"log2", Op::kLog2}, {"log10", Op::kLog10}, {"round", Op::kRound},
     {"mod", Op::kMod},     {"mtof", Op::kMtof}, {"db", Op::kDb},       {"if", Op::kIf}});

// A sign comes before those that it starts with.
constexpr auto kComparisons = std::to_array<Function>({{"<=", Op::kLessEqual},
                                                       {">=", Op::kGreaterEqual},
                                                       {"==", Op::kEqual},
                                                       {"!=", Op::kNotEqual},
                                                       {"<", Op::kLess},
                                                       {">", Op::kGreater}});

bool is_logarithmic(Unit unit) { return unit == Unit::kGain || unit == Unit::kRatio; }

// One side of a sum.
struct Addend {
  std::string_view text;
  std::span<const Term> terms;

  bool has(Unit unit) const { return std::ranges::count(terms, unit, &Term::unit) > 0; }
  bool has(Op op) const { return std::ranges::count(terms, op, &Term::op) > 0; }
  bool ends_in_semitones() const {
    return Addend{text, terms.last(std::min<std::size_t>(terms.size(), 4))}.has(Unit::kRatio);
  }
  bool is_literal() const { return terms.size() == 1 && is_logarithmic(terms[0].unit); }
  bool is_factor() const { return is_literal() || terms.back().op == Op::kDb; }
};

// Why a sum with decibels or semitones in it is probably a mistake, or nothing. A level that scales
// a signal, as in "dry + -6 dB * wet", is none.
std::string doubt_about_sum(Addend left, Addend right, bool minus) {
  if (!minus && left.is_factor() && !right.is_factor()) std::swap(left, right);
  const char* verb = minus ? "subtracts" : "adds";
  if (right.is_factor()) {
    const Op last = left.terms.back().op;
    const std::string scaled = last == Op::kAdd || last == Op::kSubtract
                                   ? fmt::format("({})", left.text)
                                   : std::string(left.text);
    const bool unsigned_number = right.is_literal() && right.text[0] >= '0' && right.text[0] <= '9';
    const char* sign = !minus ? "* " : unsigned_number ? "* -" : "/ ";
    const std::string factor =
        right.is_literal() ? fmt::format("{:.4g}", right.terms[0].value) : std::string(right.text);
    return fmt::format("dB and st are factors, so this {} {}; to shift by {}, write '{} {}{}'",
                       verb, factor, right.text, scaled, sign, right.text);
  }
  if (left.is_literal() || (right.has(Unit::kGain) && !right.has(Op::kName)) ||
      (right.has(Unit::kRatio) && !right.has(Unit::kHertz) && !right.has(Op::kPower) &&
       !left.ends_in_semitones())) {
    return fmt::format(
        "dB and st are factors, so this {} a plain number; to shift by an amount, write "
        "'x * (1 st) ^ amount' or 'x * db(amount)'",
        verb);
  }
  return "";
}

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

// Recursive descent. From loosest to tightest: comparisons, + -, * /, a sign, ^.
class Parser {
 public:
  Parser(const Yaml& source, std::vector<Error>* warnings)
      : source_(source), rest_(source.text), warnings_(warnings) {}

  Formula parse() {
    comparison();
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

  bool at_logarithmic_number() const {
    const std::optional<Quantity> quantity = scan_quantity(rest_);
    return quantity && is_logarithmic(quantity->unit);
  }

  std::optional<Op> take_comparison() {
    for (const auto& [sign, op] : kComparisons) {
      if (take(sign)) return op;
    }
    if (rest_.starts_with('=')) fail("to compare, write ==");
    return std::nullopt;
  }

  void comparison() {
    sum();
    const std::size_t at = offset();
    const std::optional<Op> op = take_comparison();
    if (!op) return;
    sum();
    emit(*op, at);
    if (take_comparison()) fail("comparisons do not chain; for both, write (a < b) * (b < c)");
  }

  void sum() {
    const std::size_t begin = offset();
    const std::size_t first_term = terms_.size();
    bool warned = warnings_ == nullptr;
    product();
    for (;;) {
      skip_spaces();
      const std::size_t at = offset();
      const bool minus = take_minus();
      if (!minus && !take("+")) return;
      // "x -6 dB" reads as "x, 6 dB down", but would subtract 2.
      if (minus && at_logarithmic_number() && !rest_.starts_with('-')) {
        fail("dB and st are factors: to scale, write 'x * -6 dB'");
      }
      const std::size_t after = offset();
      const std::size_t split = terms_.size();
      product();
      if (!warned) {
        const std::string_view text = source_.text;
        const std::span<const Term> terms = terms_;
        const std::string doubt = doubt_about_sum(
            {trim(text.substr(begin, at - begin)), terms.subspan(first_term, split - first_term)},
            {trim(text.substr(after, offset() - after)), terms.subspan(split)}, minus);
        warned = !doubt.empty();
        if (warned) warnings_->emplace_back(source_.where(at), doubt);
      }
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
    const bool literal = at_logarithmic_number();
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
      comparison();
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
    const std::span<const Function> functions = kFunctions;
    const auto function = std::ranges::find(functions, name, &Function::name);
    if (function == functions.end()) {
      throw Error(source_.where(at), fmt::format("unknown function '{}'{}", name,
                                                 suggest(name, names_of(kFunctions))));
    }
    const int needed = arity(function->op);
    const bool any_number = function->op == Op::kMin || function->op == Op::kMax;
    int count = 0;
    do {
      comparison();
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
  std::vector<Error>* warnings_;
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
  // Constants are compared as the signals that they stand for would be.
  const auto x = static_cast<float>(a);
  const auto y = static_cast<float>(b);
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
    case Op::kRound:
      return std::round(a);
    case Op::kSin:
      return std::sin(a);
    case Op::kCos:
      return std::cos(a);
    case Op::kTan:
      return std::tan(a);
    case Op::kLog2:
      return std::log2(a);
    case Op::kLog10:
      return std::log10(a);
    case Op::kMtof:
      return 440 * std::exp2((a - 69) / 12);
    case Op::kDb:
      return std::pow(10.0, a / 20);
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
    case Op::kMod: {
      const double rest = std::fmod(a, b);
      return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
    }
    case Op::kLess:
      return x < y;
    case Op::kLessEqual:
      return x <= y;
    case Op::kGreater:
      return x > y;
    case Op::kGreaterEqual:
      return x >= y;
    case Op::kEqual:
      return x == y;
    case Op::kNotEqual:
      return x != y;
    case Op::kIf:
      return a != 0 ? b : c;
    case Op::kClamp:
      return std::min(std::max(a, b), c);
    case Op::kMultiplyAdd:
      return a * b + c;
  }
  return a;
}

Formula parse_formula(const Yaml& scalar, std::vector<Error>* warnings) {
  return Parser(scalar, warnings).parse();
}

void resolve_constant(Term& term) {
  if (term.op != Op::kName || term.name != "pi" || !term.port.empty()) return;
  term = {.value = std::numbers::pi, .offset = term.offset};
}

bool is_name(std::string_view text) { return !text.empty() && name_length(text) == text.size(); }

}  // namespace thrum
