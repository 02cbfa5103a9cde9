#include "editor/document/phrase.h"

#include <algorithm>
#include <map>

#include "base/yaml/edit/tree.h"
#include "graph/patch/formula.h"

namespace thrum::editor {
namespace {

using Kind = Phrase::Kind;
using Signs = std::initializer_list<std::string_view>;

// Of a text that the compiler's parser has accepted, so nothing here can fail.
class Scanner {
 public:
  Scanner(std::string_view text, const Formula& terms) : text_(text) {
    for (const Term& term : terms) {
      if (term.op == Op::kName)
        names_[term.offset] = term.name.size() + (term.port.empty() ? 0 : 1 + term.port.size());
    }
  }

  Phrase comparison() {
    return run(Kind::kComparison, &Scanner::sum, [this] {
      return take({"<=", ">=", "==", "!=", "<", ">"}) ? std::optional(false) : std::nullopt;
    });
  }

 private:
  bool take_here(Signs signs) {
    const auto* found = std::ranges::find_if(
        signs, [&](std::string_view sign) { return text_.substr(at_).starts_with(sign); });
    if (found != signs.end()) at_ += found->size();
    return found != signs.end();
  }

  void skip_spaces() {
    while (take_here({" ", "\t", "\n", "\u00A0", "\u202F"})) {
    }
  }

  bool take(Signs signs) {
    skip_spaces();
    return take_here(signs);
  }

  // Whether the sign that it takes, if any, is a minus.
  std::optional<bool> take_sign() {
    if (take({"-", "\u2212", "\u2013"})) return true;
    return take({"+"}) ? std::optional(false) : std::nullopt;
  }

  template <class TakeOperator>
  Phrase run(Kind kind, Phrase (Scanner::*part)(), TakeOperator take_operator) {
    Phrase all{kind};
    for (std::optional<bool> inverse = false; inverse; inverse = take_operator())
      all.parts.emplace_back((this->*part)()).inverse = inverse.value_or(false);
    if (all.parts.size() == 1) return std::move(all.parts[0]);
    all.begin = all.parts.front().begin;
    all.end = all.parts.back().end;
    return all;
  }

  Phrase sum() {
    return run(Kind::kSum, &Scanner::product, [this] { return take_sign(); });
  }

  Phrase product() {
    return run(Kind::kProduct, &Scanner::signed_power, [this]() -> std::optional<bool> {
      if (take({"/", "÷"})) return true;
      return take({"*", "×"}) ? std::optional(false) : std::nullopt;
    });
  }

  Phrase signed_power() {
    skip_spaces();
    Phrase whole{Kind::kSigned, at_};
    // The sign of "-14 dB" belongs to the number.
    const std::optional<Quantity> number = scan_quantity(text_.substr(at_));
    const bool literal = number && (number->unit == Unit::kGain || number->unit == Unit::kRatio);
    const std::optional<bool> minus = literal ? std::nullopt : take_sign();
    if (!minus) {
      whole.kind = Kind::kPower;
      whole.parts.push_back(operand());
      if (!take({"^"})) return std::move(whole.parts[0]);
    }
    whole.parts.emplace_back(signed_power()).inverse = minus.value_or(false);
    whole.end = whole.parts.back().end;
    return whole;
  }

  Phrase operand() {
    Phrase whole{Kind::kNumber, at_};
    if (const auto name = names_.find(at_); name != names_.end()) {
      whole.kind = Kind::kName;
      at_ += name->second;
    } else if (const std::optional<Quantity> number = scan_quantity(text_.substr(at_))) {
      at_ += number->length;
    } else {
      whole.kind = text_[at_] == '(' ? Kind::kBrackets : Kind::kCall;
      at_ = text_.find('(', at_) + 1;
      do {
        whole.parts.push_back(comparison());
      } while (take({","}));
      take({")"});
    }
    whole.end = at_;
    return whole;
  }

  std::string_view text_;
  std::size_t at_ = 0;
  std::map<std::size_t, std::size_t> names_;  // the length of each, by its offset
};

}  // namespace

std::optional<Phrase> parse_phrase(const std::string& formula) {
  try {
    return Scanner(formula, parse_formula(scalar(formula))).comparison();
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace thrum::editor
