// A mark can group thousands only after one to three digits and before exactly three.
#include "base/csv/decimal_marks.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"

namespace thrum {
namespace {

constexpr std::string_view kDigits = "0123456789";

// The place of the number's one mark, or npos when it has none or several.
std::size_t find_mark(std::string_view number) {
  const std::size_t mark = number.find_first_of(".,");
  return mark == number.find_last_of(".,") ? mark : std::string_view::npos;
}

bool may_group_thousands(std::string_view number, std::size_t mark) {
  const std::size_t start = number.find_first_of(kDigits);
  const std::size_t end = std::min(number.find_first_not_of(kDigits, mark + 1), number.size());
  return start < mark && mark - start <= 3 && number[start] != '0' && end - mark == 4;
}

}  // namespace

void DecimalMarks::observe(std::string_view number) {
  const std::size_t mark = find_mark(number);
  if (mark == std::string_view::npos || may_group_thousands(number, mark)) return;
  (number[mark] == ',' ? seen_comma_ : seen_point_) = true;
}

std::string DecimalMarks::with_point(std::string number) const {
  const std::size_t mark = find_mark(number);
  if (mark == std::string_view::npos) return number;
  // Spreadsheets separate cells with semicolons where the comma is the decimal mark.
  const bool by_default = !seen_comma_ && !seen_point_;
  const bool is_decimal = number[mark] == ',' ? (by_default ? delimiter_ == ';' : !seen_point_)
                                              : (by_default ? delimiter_ != ';' : !seen_comma_);
  const std::string written = number;
  number[mark] = '.';
  if (is_decimal || !may_group_thousands(written, mark)) return number;
  number.insert(mark + 4, 1, '0');
  throw Error(fmt::format("'{}' could be a decimal or a number of thousands; write {} or {}",
                          written, number, std::string(written).erase(mark, 1)));
}

}  // namespace thrum
