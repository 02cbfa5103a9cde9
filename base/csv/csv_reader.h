// Splits CSV text into rows of cells, and remembers where each cell stood.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace thrum {

struct Cell {
  std::string text;  // unquoted and trimmed
  int line = 0;
  int column = 0;
};

// Empty cells at its end are dropped, so a row is never empty.
using Row = std::vector<Cell>;

class CsvReader {
 public:
  // `text` comes from decode_text(), and must outlive the reader.
  CsvReader(std::string_view text, char delimiter, std::string path)
      : rest_(text), delimiter_(delimiter), path_(std::move(path)) {}

  // Skips blank rows and "# comments"; returns false at the end. Throws Error for a stray quote.
  bool next(Row& row);

 private:
  bool at(char c) const { return rest_.starts_with(c); }
  bool at_line_end() const { return rest_.empty() || at('\n'); }
  bool at_cell_end() const { return at_line_end() || at(delimiter_); }
  bool at_comment() const;
  char advance();
  void skip_spaces();
  void read_quoted(Cell& cell);
  Cell read_cell();

  std::string_view rest_;
  char delimiter_;
  std::string path_;
  int line_ = 1;
  int column_ = 1;
};

}  // namespace thrum
