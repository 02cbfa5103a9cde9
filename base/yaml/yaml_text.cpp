#include "base/yaml/yaml_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace thrum {
namespace {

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

int decimals_for(double value, int significant_digits) {
  if (value == 0) return 0;
  return std::max(
      0, significant_digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(value)))));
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

std::string yaml_scalar(std::string_view text) { return spell_scalar(printable(text), true); }

std::string with_decimals(double value, int decimals) {
  std::string text = fmt::format("{:.{}f}", round_to_decimals(value, decimals), decimals);
  if (decimals > 0) text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text == "-0" ? "0" : text;
}

std::string with_digits(double value, int significant_digits) {
  return with_decimals(value, decimals_for(value, significant_digits));
}

double round_to_decimals(double value, int decimals) {
  const double scale = std::pow(10.0, decimals);
  return std::round(value * scale) / scale;
}

double round_to_digits(double value, int significant_digits) {
  return round_to_decimals(value, decimals_for(value, significant_digits));
}

}  // namespace thrum
