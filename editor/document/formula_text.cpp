#include "editor/document/formula_text.h"

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "base/yaml/edit/tree.h"
#include "graph/patch/formula.h"

namespace thrum::editor {
namespace {

using Goes = std::function<bool(const Mention&)>;

Formula terms_of(const std::string& formula) {
  try {
    return parse_formula(scalar(formula));
  } catch (const Error&) {
    return {};
  }
}

int depth_at(std::string_view text, std::size_t offset) {
  text = text.substr(0, offset);
  return std::ranges::count(text, '(') - std::ranges::count(text, ')');
}

// Of the operator that starts `text`, whose sign may be <=, ×, ÷ or a typographic minus.
std::size_t sign_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  return lead >= 0xE0 ? 3 : lead >= 0x80 || text.substr(1).starts_with('=') ? 2 : 1;
}

bool names_any(const std::string& formula) { return !mentions_in(formula).empty(); }

std::string remove_from_call(const std::string& text, const Goes& goes) {
  std::size_t start = text.find('(') + 1;
  std::string result = text.substr(0, start);
  for (std::size_t end = start; end < text.size(); ++end) {
    if (end + 1 < text.size() && (text[end] != ',' || depth_at(text, end) != 1)) continue;
    const std::string argument = remove_mentions(text.substr(start, end - start), goes);
    result += (argument.empty() ? "1" : argument) + (text[end] == ',' ? ", " : ")");
    start = end + 1;
  }
  return names_any(result) ? result : "";
}

std::string remove_from_operation(const std::string& text, const Term& root, const Goes& goes) {
  const std::string before(trim(text.substr(0, root.offset)));
  const std::string after(trim(text.substr(root.offset + sign_length(text.substr(root.offset)))));
  const std::string sign = text.substr(before.size(), text.size() - before.size() - after.size());
  std::string left = remove_mentions(before, goes);
  std::string right = remove_mentions(after, goes);
  if (root.op == Op::kNegate) return right.empty() ? "" : sign + right;
  const bool adds = root.op == Op::kAdd || root.op == Op::kSubtract;
  if (!adds && !names_any(left) && !names_any(right)) return "";
  if (right.empty()) return left;
  if (!left.empty()) return left + sign + right;
  if (root.op == Op::kAdd || root.op == Op::kMultiply) return right;
  return (adds ? "0" : "1") + sign + right;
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

// Splits the text at its last operation, and mends each side.
std::string remove_mentions(const std::string& formula, const Goes& goes) {
  std::string text(trim(formula));
  if (std::ranges::none_of(mentions_in(text), goes)) return text;
  const Term root = terms_of(text).back();
  if (root.op == Op::kName) return "";
  if (text[0] == '+' && (root.offset == 1 || depth_at(text, root.offset) > 0)) {
    return remove_mentions(text.substr(1), goes);
  }
  if (depth_at(text, root.offset) > 0) {
    std::string inside = remove_mentions(text.substr(1, text.size() - 2), goes);
    return terms_of(inside).size() <= 1 && !inside.starts_with('-') ? inside : '(' + inside + ')';
  }
  const bool has_sign = text[root.offset] < 'a' || text[root.offset] > 'z';
  return has_sign ? remove_from_operation(text, root, goes) : remove_from_call(text, goes);
}

}  // namespace thrum::editor
