#include "editor/document/entry_rewrite.h"

#include <algorithm>

#include "base/yaml/edit/tree.h"

namespace thrum::editor {
namespace {

// The one value that differs between two mappings with the same keys.
std::optional<std::size_t> only_difference(const Yaml& old, const Yaml& wanted) {
  if (!std::ranges::equal(old.keys, wanted.keys, {}, &Yaml::text, &Yaml::text)) return std::nullopt;
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < old.keys.size(); ++i) {
    if (same(old.items[i], wanted.items[i])) continue;
    if (found) return std::nullopt;
    found = i;
  }
  return found;
}

// Lines count from 1.
std::size_t start_of_line(const std::string& text, int line) {
  std::size_t at = 0;
  for (; line > 1 && at < text.size(); --line)
    at = std::min(text.find('\n', at), text.size() - 1) + 1;
  return at;
}

void shift_lines(Yaml& value, int lines) {
  value.line += lines;
  for (Yaml& key : value.keys) shift_lines(key, lines);
  for (Yaml& item : value.items) shift_lines(item, lines);
}

}  // namespace

std::optional<ParsedText> rewrite_entry(const ParsedText& old, const Yaml& wanted,
                                        const std::string& path) {
  // An anchor ties entries together, and the width of a tab is told by the whole text.
  if (old.text.find_first_of("&\t\r") != std::string::npos) return std::nullopt;
  const std::optional<std::size_t> s = only_difference(old.root, wanted);
  if (!s) return std::nullopt;
  const Yaml& title = old.root.keys[*s];
  const Yaml& section = old.root.items[*s];
  const std::optional<std::size_t> e = only_difference(section, wanted.items[*s]);
  if (!e) return std::nullopt;
  const Yaml& key = section.keys[*e];
  const Yaml* next = *e + 1 < section.keys.size()    ? &section.keys[*e + 1]
                     : *s + 1 < old.root.keys.size() ? &old.root.keys[*s + 1]
                                                     : nullptr;
  const std::size_t title_start = start_of_line(old.text, title.line);
  const std::size_t begin = start_of_line(old.text, key.line);
  const std::size_t end = next != nullptr ? start_of_line(old.text, next->line) : old.text.size();
  const std::string head = title.text + ":\n";
  if (begin >= end || old.text.compare(title_start, head.size(), head) != 0 ||
      !old.text.substr(begin, 1).starts_with(' '))
    return std::nullopt;
  // Within a flow mapping, the same lines would read differently.
  const std::size_t first =
      old.text.find_first_not_of(' ', start_of_line(old.text, section.keys[0].line));
  if (section.keys[0].line != section.line || old.text[first] == '{') return std::nullopt;

  const auto alone = [&](const Yaml& value) {
    return map_of({{title.text, map_of({{key.text, value}})}});
  };
  try {
    ParsedText part{head + old.text.substr(begin, end - begin), {}};
    part.root = parse_yaml(part.text, path);
    if (!same(part.root, alone(section.items[*e]))) return std::nullopt;
    ParsedText changed = rewrite(part, alone(wanted.items[*s].items[*e]), path);
    if (!changed.text.starts_with(head) ||
        std::ranges::count(changed.text, '\n') != std::ranges::count(part.text, '\n'))
      return std::nullopt;
    ParsedText result = old;
    result.text.replace(begin, end - begin, changed.text, head.size());
    Yaml& value = result.root.items[*s].items[*e] = std::move(changed.root.items[0].items[0]);
    shift_lines(value, key.line - 2);
    return result;
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace thrum::editor
