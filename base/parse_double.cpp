#include "base/parse_double.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string>
#include <string_view>

#include "base/text.h"

namespace thrum {

#if defined(__cpp_lib_to_chars) || (_LIBCPP_VERSION >= 200000 && !defined(__APPLE__))
std::from_chars_result parse_double(const char* begin, const char* end, double& value) {
  return std::from_chars(begin, end, value);
}
#else
// strtod() is given the digits and an exponent, and so never sees the point, which locales change.
std::from_chars_result parse_double(const char* begin, const char* end, double& value) {
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  const bool negative = begin != end && *begin == '-';
  const char* at = begin + (negative ? 1 : 0);
  const std::string word = lower_case(std::string_view(at, end).substr(0, 8));
  for (const std::string_view name : {"infinity", "inf", "nan"}) {
    if (!word.starts_with(name)) continue;
    value = name == "nan" ? NAN : negative ? -INFINITY : INFINITY;
    return {at + name.size(), {}};
  }
  std::string digits(at, std::find_if_not(at, end, is_digit));
  at += digits.size();
  long long exponent = 0;
  if (at != end && *at == '.') {
    for (++at; at != end && is_digit(*at); --exponent) digits += *at++;
  }
  if (digits.empty()) return {begin, std::errc::invalid_argument};
  if (end - at > 1 && (*at == 'e' || *at == 'E')) {
    const char* first = at + (at[1] == '-' || at[1] == '+' ? 2 : 1);
    const char* last = std::find_if_not(first, end, is_digit);
    int written = 1 << 30;  // stays if there are too many digits
    std::from_chars(first, last, written);
    if (last != first) {
      exponent += at[1] == '-' ? -written : written;
      at = last;
    }
  }
  const double size = std::strtod((digits + 'e' + std::to_string(exponent)).c_str(), nullptr);
  if (std::isinf(size) || (size == 0 && digits.find_first_not_of('0') != std::string::npos)) {
    return {at, std::errc::result_out_of_range};
  }
  value = negative ? -size : size;
  return {at, {}};
}
#endif

}  // namespace thrum
