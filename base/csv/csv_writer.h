// Cells for CSV files that are opened in spreadsheets.
#pragma once

#include <string>
#include <string_view>

namespace thrum {

// Unless a file starts with this, Excel reads UTF-8 as the local code page.
inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

// Whether a spreadsheet might run a cell that starts as `text` does.
bool may_start_formula(std::string_view text);

// `text` unchanged, but quoted by RFC 4180 if it holds a quote, a line end or any usual separator.
std::string csv_quote(std::string_view text);

// A cell that no spreadsheet runs: an apostrophe goes before whatever might be a formula. With
// `force_text` the cell always starts with one, so that it is not read as a number or a date.
std::string csv_text(std::string_view text, bool force_text = false);

}  // namespace thrum
