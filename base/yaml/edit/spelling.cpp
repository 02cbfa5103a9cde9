#include "base/yaml/edit/spelling.h"

#include <fmt/core.h>

#include <algorithm>

namespace thrum {
namespace {

using Kind = Yaml::Kind;

constexpr std::size_t kLongestInline = 84;

bool is_control(unsigned char c) { return c < ' ' || c == 0x7F; }

bool needs_quotes(const std::string& text, bool in_flow) {
  if (text.empty() || text.back() == ' ' || text.back() == ':') return true;
  for (const char* word : {"~", "null", "Null", "NULL", "-", "<<"}) {
    if (text == word) return true;
  }
  return std::string_view(" ?:,[]{}#&*!|>'\"%@`").find(text[0]) != std::string::npos ||
         text.starts_with("- ") || text.starts_with("---") || text.starts_with("\u00A0") ||
         text.find(": ") != std::string::npos || text.find(" #") != std::string::npos ||
         (in_flow && text.find_first_of(",?[]{}") != std::string::npos) ||
         std::ranges::any_of(text, is_control);
}

bool is_table(const Yaml& value) {
  return value.kind == Kind::kList && !value.items.empty() && !value.items[0].items.empty();
}

}  // namespace

std::string spell_scalar(const std::string& text, bool in_flow, char quote) {
  if (quote == 0 && !needs_quotes(text, in_flow)) return text;
  if (quote != '\'' || std::ranges::any_of(text, is_control)) quote = '"';
  std::string spelled(1, quote);
  for (const char c : text) {
    if (is_control(c)) {
      spelled += c == '\n' ? "\\n" : fmt::format("\\x{:02X}", static_cast<int>(c));
      continue;
    }
    if (c == quote || (c == '\\' && quote == '"')) spelled += quote == '"' ? '\\' : '\'';
    spelled += c;
  }
  return spelled + quote;
}

std::string spell_flow(const Yaml& value) {
  if (value.kind == Kind::kNull) return "~";
  if (value.kind == Kind::kScalar) return spell_scalar(value.text, true);
  const bool is_map = value.kind == Kind::kMap;
  std::string text = is_map ? "{" : "[";
  for (std::size_t i = 0; i < value.items.size(); ++i) {
    if (i > 0) text += ", ";
    if (is_map) text += spell_scalar(value.keys[i].text, true) + ": ";
    text += spell_flow(value.items[i]);
  }
  return text + (is_map ? '}' : ']');
}

std::string spell_after_key(const Yaml& value, std::size_t indent, bool is_section) {
  if (value.kind == Kind::kScalar) return ' ' + spell_scalar(value.text, false);
  const std::string line = spell_flow(value);
  const bool is_map = value.kind == Kind::kMap;
  const bool spreads = is_map ? is_section || line.size() > kLongestInline ||
                                    std::ranges::any_of(value.items, is_table)
                              : is_table(value);
  if (!spreads || value.items.empty()) return ' ' + line;
  std::string text;
  for (std::size_t i = 0; i < value.items.size(); ++i) {
    text += '\n' + std::string(indent + 2, ' ');
    text += is_map ? spell_scalar(value.keys[i].text, false) + ':' +
                         spell_after_key(value.items[i], indent + 2, false)
                   : "- " + spell_flow(value.items[i]);
  }
  return text;
}

std::string spell_document(const Yaml& root) {
  std::string text;
  for (std::size_t i = 0; i < root.keys.size(); ++i) {
    text += spell_scalar(root.keys[i].text, false) + ':';
    text += spell_after_key(root.items[i], 0, true) + '\n';
  }
  return text;
}

}  // namespace thrum
