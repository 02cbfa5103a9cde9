#include "editor/document/formula_text.h"

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "base/yaml/edit/tree.h"
#include "editor/document/phrase.h"
#include "graph/patch/formula.h"

namespace thrum::editor {
namespace {

using Kind = Phrase::Kind;

Formula terms_of(const std::string& formula) {
  try {
    return parse_formula(scalar(formula));
  } catch (const Error&) {
    return {};
  }
}

bool names_any(const std::string& formula) { return !mentions_in(formula).empty(); }

std::string text_of(const std::string& formula, const Phrase& phrase) {
  return formula.substr(phrase.begin, phrase.end - phrase.begin);
}

// Puts `text` in place of a stretch, with brackets unless it reads the same without them.
std::string splice(const std::string& formula, std::size_t offset, std::size_t length,
                   const std::string& text) {
  std::string bare = std::string(formula).replace(offset, length, text);
  if (is_name(text)) return bare;
  std::string safe = std::string(formula).replace(offset, length, '(' + text + ')');
  const auto alike = [](const Term& a, const Term& b) {
    return a.op == b.op && a.value == b.value && a.name == b.name;
  };
  return std::ranges::equal(terms_of(bare), terms_of(safe), alike) ? bare : safe;
}

// A sum or a product of other parts, of which the empty ones are left out.
std::string joined(const std::string& formula, const Phrase& run,
                   const std::vector<std::string>& parts) {
  std::string result;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i].empty()) continue;
    if (result.empty() && run.parts[i].inverse) result = run.kind == Kind::kSum ? "0" : "1";
    if (!result.empty()) {
      result += formula.substr(run.parts[i - 1].end, run.parts[i].begin - run.parts[i - 1].end);
      // "x -6 dB" would be refused.
      if (result.back() != ' ' && parts[i] != text_of(formula, run.parts[i])) result += ' ';
    }
    result += parts[i];
  }
  return result;
}

std::string in_brackets(const std::string& text) {
  const Formula terms = terms_of(text);
  const bool is_bare = terms.size() == 1 && terms[0].offset == 0 && terms[0].unit != Unit::kGain &&
                       terms[0].unit != Unit::kRatio;
  return text.empty() || is_bare ? text : '(' + text + ')';
}

class Pruner {
 public:
  Pruner(const std::string& formula, const MentionTest& goes, const MentionTest& carries)
      : formula_(formula), mentions_(mentions_in(formula)), goes_(goes), carries_(carries) {}

  std::string prune(const Phrase& phrase, bool keeps_number = false) const {
    if (!holds(phrase, goes_)) return text_of(formula_, phrase);
    const auto carries_on = [&](const Mention& m) { return carries_(m) && !goes_(m); };
    if (phrase.kind == Kind::kName || (is_carrier(phrase) && !holds(phrase, carries_on))) return "";
    if (phrase.kind == Kind::kSum || phrase.kind == Kind::kProduct)
      return prune_run(phrase, keeps_number);
    if (phrase.kind == Kind::kBrackets) return in_brackets(prune(phrase.parts[0], keeps_number));

    // The operands of a sign, a power, a comparison or a function.
    std::string result;
    std::size_t copied = phrase.begin;
    for (const Phrase& part : phrase.parts) {
      std::string rest = prune(part);
      if (rest.empty() && phrase.kind == Kind::kPower && &part != phrase.parts.data())
        return names_any(result) ? result : "";
      if (rest.empty()) rest = is_carrier(part) ? "0" : "1";
      result += formula_.substr(copied, part.begin - copied) + rest;
      copied = part.end;
    }
    result += formula_.substr(copied, phrase.end - copied);
    return names_any(result) ? result : "";
  }

 private:
  bool holds(const Phrase& phrase, const MentionTest& test) const {
    const auto from = [&](std::size_t offset) {
      return std::ranges::lower_bound(mentions_, offset, {}, &Mention::offset);
    };
    return std::any_of(from(phrase.begin), from(phrase.end), std::cref(test));
  }

  bool is_carrier(const Phrase& phrase) const { return carries_ && holds(phrase, carries_); }

  std::string prune_run(const Phrase& run, bool keeps_number) const {
    const bool adds = run.kind == Kind::kSum;
    std::vector<std::string> parts;
    for (const Phrase& part : run.parts) {
      std::string& rest = parts.emplace_back(prune(part));
      if (adds || !holds(part, goes_)) continue;
      if (rest == "1") rest.clear();
      if (rest.empty() && part.kind == Kind::kSigned && part.parts[0].inverse) rest = "-1";
    }
    std::string result = joined(formula_, run, parts);
    if (adds) return result.empty() && keeps_number ? prune(run.parts[0], true) : result;
    return keeps_number || names_any(result) ? result : "";
  }

  const std::string& formula_;
  std::vector<Mention> mentions_;
  const MentionTest& goes_;
  const MentionTest& carries_;
};

std::string simplify(const std::string& formula, const Phrase& phrase) {
  std::vector<std::string> parts;
  parts.reserve(phrase.parts.size());
  for (const Phrase& part : phrase.parts) parts.push_back(simplify(formula, part));
  if (phrase.kind == Kind::kBrackets && parts[0] != text_of(formula, phrase.parts[0]))
    return in_brackets(parts[0]);
  if (phrase.kind == Kind::kSum || phrase.kind == Kind::kProduct) {
    const int neutral = phrase.kind == Kind::kSum ? 0 : 1;
    for (std::string& part : parts) {
      const bool has_unit = is_number(part) && terms_of(part)[0].unit != Unit::kNone;
      if (!has_unit && constant_value(part) == neutral) part.clear();
    }
    const std::string result = joined(formula, phrase, parts);
    return result.empty() ? std::to_string(neutral) : result;
  }
  std::string result;
  std::size_t copied = phrase.begin;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    result += formula.substr(copied, phrase.parts[i].begin - copied) + parts[i];
    copied = phrase.parts[i].end;
  }
  return result + formula.substr(copied, phrase.end - copied);
}

// The product in which a name at `offset` is a factor, and which one it is.
std::pair<const Phrase*, std::size_t> factor_at(const Phrase& phrase, std::size_t offset) {
  for (std::size_t i = 0; i < phrase.parts.size(); ++i) {
    const Phrase& part = phrase.parts[i];
    if (offset < part.begin || offset >= part.end) continue;
    if (part.kind == Kind::kName && phrase.kind == Kind::kProduct) return {&phrase, i};
    return factor_at(part, offset);
  }
  return {};
}

std::size_t offset_of(const std::string& formula, const MentionTest& is_it) {
  for (const Mention& mention : mentions_in(formula)) {
    if (is_it(mention)) return mention.offset;
  }
  return std::string::npos;
}

void collect_numbers(const Phrase& phrase, std::vector<NumberSpan>& numbers) {
  const Phrase& unsigned_part = phrase.kind == Kind::kSigned ? phrase.parts[0] : phrase;
  if (unsigned_part.kind == Kind::kNumber)
    return numbers.push_back({phrase.begin, phrase.end - phrase.begin});
  for (const Phrase& part : phrase.parts) collect_numbers(part, numbers);
}

}  // namespace

std::vector<Mention> mentions_in(const std::string& formula) {
  std::vector<Mention> mentions;
  for (const Term& term : terms_of(formula)) {
    if (term.op == Op::kName) mentions.push_back({term.name, term.port, term.offset});
  }
  return mentions;
}

std::optional<double> constant_value(const std::string& formula) {
  std::vector<double> stack;
  for (const Term& term : terms_of(formula)) {
    if (term.op == Op::kName) return std::nullopt;
    std::array<double, 3> operands{term.value};
    const int count = arity(term.op);
    std::copy(stack.end() - count, stack.end(), operands.begin());
    stack.resize(stack.size() - count);
    stack.push_back(evaluate(term.op, operands));
  }
  if (stack.empty() || !std::isfinite(stack.back())) return std::nullopt;
  return stack.back();
}

std::string replace_mentions(const std::string& formula,
                             const std::function<std::string(const Mention&)>& replacement) {
  std::string result;
  std::size_t copied = 0;
  for (const Mention& mention : mentions_in(formula)) {
    result.append(formula, copied, mention.offset - copied).append(replacement(mention));
    copied = mention.offset + mention.text().size();
  }
  return result.append(formula, copied);
}

std::string substitute(
    const std::string& formula,
    const std::function<std::optional<std::string>(const Mention&)>& replacement) {
  std::string result = formula;
  const std::vector<Mention> mentions = mentions_in(formula);
  for (auto mention = mentions.rbegin(); mention != mentions.rend(); ++mention) {
    if (const std::optional<std::string> text = replacement(*mention))
      result = splice(result, mention->offset, mention->text().size(), *text);
  }
  return result;
}

std::string remove_mentions(const std::string& formula, const MentionTest& goes,
                            const Removal& how) {
  const std::optional<Phrase> whole = parse_phrase(formula);
  if (!whole || std::ranges::none_of(mentions_in(formula), goes)) return formula;
  const std::string rest = Pruner(formula, goes, how.carries).prune(*whole, how.keeps_number);
  return rest.starts_with('+') && !scan_quantity(rest) ? std::string(trim(rest.substr(1))) : rest;
}

std::string simplified(const std::string& formula) {
  const std::optional<Phrase> whole = parse_phrase(formula);
  return whole ? simplify(formula, *whole) : formula;
}

std::string times(const std::string& formula, const std::string& factor, bool divides) {
  if (formula == "1" && !divides) return factor;
  const std::optional<Phrase> whole = parse_phrase(formula);
  const bool loose = whole && whole->kind >= Kind::kSum;
  return (loose ? '(' + formula + ')' : formula) + (divides ? " / " : " * ") + factor;
}

std::optional<bool> divides_by(const std::string& formula, const MentionTest& is_it) {
  const Phrase whole = parse_phrase(formula).value_or(Phrase{});
  const auto [product, index] = factor_at(whole, offset_of(formula, is_it));
  return product != nullptr ? std::optional(product->parts[index].inverse) : std::nullopt;
}

std::string with_factor_inverted(const std::string& formula, const MentionTest& is_it) {
  std::string result = formula;
  const Phrase whole = parse_phrase(formula).value_or(Phrase{});
  const auto [product, index] = factor_at(whole, offset_of(formula, is_it));
  if (product == nullptr) return result;
  const Phrase& factor = product->parts[index];
  if (index == 0) return result.insert(factor.begin, "1 / ");
  const std::size_t sign = product->parts[index - 1].end;
  return result.replace(sign, factor.begin - sign, factor.inverse ? " * " : " / ");
}

bool is_number(const std::string& text) {
  const std::optional<Quantity> quantity = scan_quantity(text);
  return quantity && quantity->length == text.size();
}

std::vector<NumberSpan> numbers_in(const std::string& formula) {
  std::vector<NumberSpan> numbers;
  if (const std::optional<Phrase> whole = parse_phrase(formula)) collect_numbers(*whole, numbers);
  return numbers;
}

std::string replace_number(const std::string& formula, NumberSpan number, const std::string& text) {
  return splice(formula, number.offset, number.length, text);
}

}  // namespace thrum::editor
