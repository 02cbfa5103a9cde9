#include "analysis/study/escape.h"

#include <fmt/core.h>

#include <cctype>
#include <vector>

#include "base/yaml/yaml_text.h"

namespace thrum::study {
namespace {

// Valid UTF-8 whose only control character is the line feed.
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

}  // namespace

std::string json_string(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (c == '\n') {
      result += "\\n";
    } else if (c == '"' || c == '\\') {
      result += {'\\', c};
    } else if (byte < ' ' || c == '<' || c == '\x7f') {
      result += fmt::format("\\u{:04x}", byte);
    } else {
      result += c;
    }
  }
  return result + '"';
}

std::string json_strings(std::span<const std::string> texts) {
  std::vector<std::string> values;
  for (const std::string& text : texts) values.push_back(json_string(text));
  return json_list(values);
}

std::string json_list(std::span<const std::string> values, std::string_view separator) {
  std::string result = "[";
  for (const std::string& value : values) {
    if (&value != values.data()) result += separator;
    result += value;
  }
  return result + ']';
}

std::string html_text(std::string_view text) {
  std::string result;
  for (const char c : printable_lines(text)) {
    const bool special = std::string_view("<>&\"'").find(c) != std::string_view::npos;
    result += special ? fmt::format("&#{};", int{c}) : std::string(1, c);
  }
  return result;
}

std::string csv_text(std::string_view text) {
  std::string clean = printable_lines(text);
  if (clean.empty()) return "";
  const auto first = static_cast<unsigned char>(clean[0]);
  // 0xEF starts the full-width signs, which some spreadsheets take for = + - and @.
  const bool plain = first < 0x80 ? std::isalnum(first) != 0 : first != 0xEF;
  if (plain && clean.find_first_of(",;\"\n") == std::string::npos) return clean;
  std::string cell = plain ? "\"" : "\"'";
  for (std::size_t i = 0; i < clean.size(); ++i) {
    cell.append(clean[i] == '"' ? 2 : 1, clean[i]);
    // A spreadsheet that expects semicolons overlooks our quotes, and starts a cell here.
    if (clean[i] != ';' && clean[i] != '\n') continue;
    const std::size_t next = clean.find_first_not_of(" \"", i + 1);
    if (next != std::string::npos && std::string_view("=+-@").find(clean[next]) != clean.npos) {
      cell += '\'';
    }
  }
  return cell + '"';
}

}  // namespace thrum::study
