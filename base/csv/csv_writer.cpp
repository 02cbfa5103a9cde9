#include "base/csv/csv_writer.h"

#include <cctype>

namespace thrum {

bool may_start_formula(std::string_view text) {
  if (text.empty()) return false;
  const auto first = static_cast<unsigned char>(text[0]);
  // 0xEF starts the full-width signs, which some spreadsheets take for = + - and @.
  return first < 0x80 ? std::isalnum(first) == 0 && first != '_' : first == 0xEF;
}

std::string csv_quote(std::string_view text) {
  if (text.find_first_of(",;\t\"\r\n") == text.npos) return std::string(text);
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

std::string csv_text(std::string_view text, bool force_text) {
  std::string safe = force_text || may_start_formula(text) ? "'" : "";
  for (std::size_t i = 0; i < text.size(); ++i) {
    safe += text[i];
    // A spreadsheet that expects semicolons ignores our quotes, and starts a new cell after these.
    if (text[i] != ';' && text[i] != '\n') continue;
    const std::size_t next = text.find_first_not_of(" \"", i + 1);
    if (next != text.npos && std::string_view("=+-@").find(text[next]) != text.npos) safe += '\'';
  }
  return csv_quote(safe);
}

}  // namespace thrum
