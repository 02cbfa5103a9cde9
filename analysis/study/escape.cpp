#include "analysis/study/escape.h"

#include <fmt/core.h>

#include "base/text.h"

namespace thrum::study {

std::string printable_lines(std::string_view text) {
  std::string result;
  std::string line;
  for (const char c : text) {
    if (c == '\n') {
      result += printable(line) + '\n';
      line.clear();
    } else if (c != '\r') {
      line += c == '\t' ? ' ' : c;
    }
  }
  return result + printable(line);
}

// In JSON a '<' can stand only inside a string, where an escape means the same.
std::string script_json(std::string_view json) {
  std::string result;
  for (const char c : json) result += c == '<' ? "\\u003c" : std::string(1, c);
  return result;
}

std::string html_text(std::string_view text) {
  std::string result;
  for (const char c : printable_lines(text)) {
    const bool special = std::string_view("<>&\"'").find(c) != std::string_view::npos;
    result += special ? fmt::format("&#{};", int{c}) : std::string(1, c);
  }
  return result;
}

}  // namespace thrum::study
