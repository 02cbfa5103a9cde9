// Quoting follows RFC 4180, with spaces allowed around a quoted cell.
#include "base/csv/csv_reader.h"

#include <algorithm>
#include <array>

#include "base/error.h"
#include "base/text.h"

namespace thrum {

bool CsvReader::next(Row& row) {
  constexpr std::size_t kMaxCells = 16384;  // as many as a spreadsheet has columns
  row.clear();
  while (row.empty() && !rest_.empty()) {
    skip_spaces();
    if (at_comment()) {
      while (!at_line_end()) advance();
    }
    for (bool more = true; more; more = !rest_.empty() && advance() == delimiter_) {
      if (row.size() == kMaxCells) throw Error({path_, line_, column_}, "the row is too long");
      row.push_back(read_cell());
    }
    while (!row.empty() && row.back().text.empty()) row.pop_back();
  }
  return !row.empty();
}

// A spreadsheet's failed formula starts with # too, and its row must not vanish.
bool CsvReader::at_comment() const {
  constexpr std::array kFailures{"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"};
  return at('#') &&
         std::ranges::none_of(kFailures, [&](const char* word) { return rest_.starts_with(word); });
}

char CsvReader::advance() {
  const char c = rest_.front();
  rest_.remove_prefix(1);
  if (c == '\n') {
    ++line_;
    column_ = 1;
  } else if ((c & 0xC0) != 0x80) {
    ++column_;
  }
  return c;
}

void CsvReader::skip_spaces() {
  while (!at_cell_end() && (at(' ') || at('\t'))) advance();
}

void CsvReader::read_quoted(Cell& cell) {
  advance();
  while (true) {
    if (rest_.empty()) throw Error({path_, cell.line, cell.column}, "this quote is never closed");
    const char c = advance();
    if (c == '"' && !at('"')) break;
    if (c == '"') advance();
    cell.text += c;
  }
  skip_spaces();
  if (!at_cell_end()) throw Error({path_, line_, column_}, "text follows a closing quote");
}

Cell CsvReader::read_cell() {
  skip_spaces();
  Cell cell{"", line_, column_};
  if (at('"')) read_quoted(cell);
  while (!at_cell_end()) cell.text += advance();
  cell.text = std::string(trim(cell.text));
  return cell;
}

}  // namespace thrum
