// Works out what the columns of a text score hold, and where its rows start.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/csv/csv_reader.h"
#include "graph/patch/input.h"

namespace thrum {

struct ScoreColumns {
  // Text under kIgnored is passed over, and under kNone it is an error.
  enum class Role { kTime, kInput, kValue, kGlide, kEnd, kLabel, kIgnored, kNone };

  struct Column {
    Role role;
    double bare_seconds = 1;  // the unit of a time that has none
  };

  const Column* find(Role role) const;

  char delimiter = ',';
  // As DecimalMarks takes it: a lone column is read with semicolons, but has none to show its
  // locale.
  char written_delimiter = ',';
  CsvReader rows;  // after the titles and the header
  bool has_header = false;
  std::vector<Column> columns{};
  std::vector<std::string> warnings{};
};

// Whether `cell` is nothing but digits, and so may be half of a number with a decimal comma.
bool is_digits(const Cell& cell);

// `text` comes from decode_text(), and must outlive the result. Throws Error.
ScoreColumns find_score_columns(std::string_view text, const std::string& path,
                                std::span<const Input> inputs);

}  // namespace thrum
