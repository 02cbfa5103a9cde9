#include "base/yaml/edit/spelling.h"

#include <algorithm>

namespace thrum {
namespace {

using Kind = Yaml::Kind;

constexpr std::size_t kLongestInline = 84;

bool is_table(const Yaml& value) {
  return value.kind == Kind::kList && !value.items.empty() && !value.items[0].items.empty();
}

}  // namespace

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
