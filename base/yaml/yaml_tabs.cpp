// Reads the text once for each width, and compares the trees.
#include "base/yaml/yaml_tabs.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <vector>

namespace thrum {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

bool is_blank(char c) { return c == ' ' || c == '\t'; }

// With its line end.
std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, std::min(text.find('\n'), text.size()) + 1);
  text.remove_prefix(line.size());
  return line;
}

std::size_t column_after(char c, std::size_t column, int width) {
  return c == '\t' ? column + width - column % width : column + 1;
}

// How many columns the indentation of each line gains.
class Shifts {
 public:
  Shifts(std::string_view text, int width) {
    while (!text.empty()) {
      const std::string_view indentation = indentation_of(take_line(text));
      std::size_t column = 0;
      for (const char c : indentation) column = column_after(c, column, width);
      gained_.push_back(static_cast<int>(column - indentation.size()));
    }
  }

  int original_column(int line, int column) const {
    if (line < 1 || line > std::ssize(gained_)) return column;
    return std::max(column - gained_[line - 1], std::min(column, 1));
  }

  void undo(Yaml& value) const {
    value.column = original_column(value.line, value.column);
    for (Yaml& key : value.keys) undo(key);
    for (Yaml& item : value.items) undo(item);
  }

 private:
  std::vector<int> gained_;
};

// The lines of a block of text keep their own indentation, which may differ harmlessly.
bool same_letters(std::string a, std::string b) {
  for (std::string* text : {&a, &b}) {
    std::erase_if(*text, [](char c) { return c == ' ' || c == '\n'; });
  }
  return a == b;
}

// The first value, of either tree, that the other lacks or has otherwise; null if they agree.
const Yaml* first_difference(const Yaml& a, const Yaml& b) {
  if (a.kind != b.kind) return a.kind == Yaml::Kind::kNull ? &b : &a;
  if (a.text != b.text && !same_letters(a.text, b.text)) return &a;
  const std::size_t shared = std::min(a.items.size(), b.items.size());
  for (std::size_t i = 0; i < shared; ++i) {
    if (!a.keys.empty() && a.keys[i].text != b.keys[i].text) return &a.keys[i];
    if (const Yaml* found = first_difference(a.items[i], b.items[i])) return found;
  }
  if (a.items.size() == b.items.size()) return nullptr;
  return &(a.items.size() > shared ? a : b).items[shared];
}

}  // namespace

std::string_view indentation_of(std::string_view line) {
  std::size_t length = 0;
  while (length < line.size() &&
         (is_blank(line[length]) ||
          (line[length] == '-' && length + 1 < line.size() && is_blank(line[length + 1])))) {
    ++length;
  }
  return line.substr(0, length);
}

bool is_indented_with_tabs(std::string_view text) {
  while (!text.empty()) {
    if (indentation_of(take_line(text)).find('\t') != kNone) return true;
  }
  return false;
}

std::string expand_tabs(std::string_view text, int width) {
  std::string expanded;
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    const std::string_view indentation = indentation_of(line);
    const std::size_t start = expanded.size();
    for (const char c : indentation) {
      expanded.resize(start + column_after(c, expanded.size() - start, width), c == '-' ? c : ' ');
    }
    expanded += line.substr(indentation.size());
  }
  return expanded;
}

Yaml parse_with_tabs(std::string_view text, const std::function<Yaml(const std::string&)>& parse) {
  std::optional<Yaml> root;
  int root_width = 0;
  std::optional<Error> furthest;
  for (const int width : kTabWidths) {
    const Shifts shifts(text, width);
    Yaml reading;
    try {
      reading = parse(expand_tabs(text, width));
    } catch (const Error& error) {
      Location where = error.where();
      where.column = shifts.original_column(where.line, where.column);
      // The width that gets furthest is most likely the writer's.
      if (!furthest || where.line > furthest->where().line) furthest.emplace(where, error.cause());
      continue;
    }
    shifts.undo(reading);
    if (!root) {
      root = std::move(reading);
      root_width = width;
    } else if (const Yaml* difference = first_difference(*root, reading)) {
      difference->fail(fmt::format(
          "this means one thing if a tab is {} columns wide and another if it is {}; indent with "
          "spaces alone",
          root_width, width));
    }
  }
  if (!root) throw Error(*furthest);
  return std::move(*root);
}

}  // namespace thrum
