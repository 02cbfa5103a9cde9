#include "base/yaml/yaml_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text.h"

namespace thrum {
namespace {

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

bool needs_quotes(const std::string& text) {
  constexpr std::array kWords{"null", "true", "false", "yes", "no", "on", "off", "y", "n"};
  const auto plain = [](char c) {
    return is_letter(c) || std::string_view("0123456789 ._-").find(c) != std::string_view::npos;
  };
  return text.empty() || !is_letter(text[0]) || text.back() == ' ' ||
         !std::ranges::all_of(text, plain) || std::ranges::count(kWords, lower_case(text)) > 0;
}

int decimals_for(double value, int significant_digits) {
  if (value == 0) return 0;
  return std::max(
      0, significant_digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(value)))));
}

}  // namespace

std::string yaml_scalar(std::string_view text) {
  std::string clean = printable(text);
  if (!needs_quotes(clean)) return clean;
  std::string quoted = "\"";
  for (const char c : clean) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted + '"';
}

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
