#include "runtime/score/score_columns.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"

namespace thrum {
namespace {

using Role = ScoreColumns::Role;

// How far down the header or the first event is looked for.
constexpr int kMaxLeadingRows = 50;

// "time (ms)" is the name "time" and the unit "ms".
struct Heading {
  std::string name;
  std::string unit;
};

Heading parse_heading(const Cell& cell) {
  const std::string text = lower_case(cell.text);
  const std::size_t end = std::min(text.find_first_of(" ([_/"), text.size());
  std::string unit = text.substr(end);
  std::erase_if(unit,
                [](char c) { return std::string_view(" ()[]_/").find(c) != std::string::npos; });
  return {text.substr(0, end), unit};
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool has_heading(const Row& row, std::initializer_list<std::string_view> names) {
  return std::ranges::any_of(
      row, [&](const Cell& c) { return is_one_of(parse_heading(c).name, names); });
}

bool is_event_header(const Row& row) {
  return has_heading(row, {"time"}) && has_heading(row, {"input"});
}

// A column of onsets may be headed by its unit alone.
bool is_time_unit(std::string_view word) {
  return is_one_of(word,
                   {"s", "sec", "seconds", "ms", "milliseconds", "samples", "frames", "beats"});
}

// The unit of a heading over the times of onsets or labels, if it is one.
std::optional<std::string> onset_unit(const Cell& cell) {
  auto [name, unit] = parse_heading(cell);
  if (unit.empty() && is_time_unit(name)) return name;
  if (!is_one_of(name, {"time", "times", "onset", "onsets", "start"})) return std::nullopt;
  for (const std::string_view word : {"times", "time", "in"}) {
    if (unit.starts_with(word)) unit.erase(0, word.size());
  }
  const bool is_title = !unit.empty() && !is_time_unit(unit) && !cell.text.ends_with(')');
  return is_title ? std::nullopt : std::optional(unit);
}

bool names_an_input(const Row& row, std::span<const Input> inputs) {
  return std::ranges::any_of(row, [&](const Cell& cell) {
    return std::ranges::find(inputs, cell.text, &Input::name) != inputs.end();
  });
}

bool is_numeric(const Cell& cell) { return scan_quantity(cell.text).has_value(); }

// What may be a damaged time, which above a single column must not pass for a title.
bool may_be_a_time(const Cell& cell) {
  const std::string text = lower_case(cell.text);
  const std::size_t mark = text.find_last_of(".:");
  const bool has_fraction = mark != std::string::npos && is_digits({text.substr(mark + 1)});
  const bool has_wide_digit = text >= "\uFF10" && text < "\uFF1A";
  return has_fraction || has_wide_digit || text.starts_with('#') ||
         is_one_of(text, {"nan", "inf", "na", "n/a", "null"});
}

bool splits_a_decimal(const Row& row) {
  return row.size() > 1 && is_numeric(row[0]) && row[0].text.find('.') == std::string::npos &&
         is_digits(row[1]);
}

// No input's name starts with a digit, so a second number is a label's end.
bool is_label(const Row& row, char delimiter) {
  if (row.size() < 2 || !is_numeric(row[0]) || !is_numeric(row[1])) return false;
  return delimiter == '\t' || (row.size() > 2 && !(delimiter == ',' && splits_a_decimal(row)));
}

// Quotes that make no sense end the list; they are reported when the rows are read.
std::vector<Row> leading_rows(CsvReader reader) {
  std::vector<Row> rows;
  try {
    for (Row row; rows.size() < kMaxLeadingRows && reader.next(row);) rows.push_back(row);
  } catch (const Error&) {
    return rows;
  }
  return rows;
}

// The delimiter under which the most leading rows look like a score's.
char find_delimiter(std::string_view text, std::span<const Input> inputs) {
  const auto merit = [&](char delimiter) {
    int points = 0;
    for (const Row& row : leading_rows({text, delimiter, ""})) {
      if (row.size() < 2) continue;
      const bool typical = is_event_header(row) || names_an_input(row, inputs) ||
                           (delimiter != ',' && is_label(row, delimiter));
      points += typical ? kMaxLeadingRows : 1;
    }
    return points;
  };
  constexpr std::string_view kDelimiters = ",;\t|";
  return *std::ranges::max_element(kDelimiters, {}, merit);
}

// Whether the commas are the decimal marks of a single column.
bool is_one_column(std::string_view text) {
  bool split = false;
  for (const Row& row : leading_rows({text, ',', ""})) {
    if (row.size() == 1) continue;
    if (row.size() == 2 && splits_a_decimal(row)) {
      split = true;
    } else if (is_numeric(row[0]) ||
               std::ranges::any_of(row, [](const Cell& c) { return onset_unit(c).has_value(); })) {
      return false;
    }
  }
  return split;
}

class ColumnFinder {
 public:
  ColumnFinder(const std::string& path, std::span<const Input> inputs, ScoreColumns& found)
      : path_(path), inputs_(inputs), found_(found), leading_(leading_rows(found.rows)) {}

  void run() {
    if (skip_to_header(is_event_header, false)) return;
    const bool events = std::ranges::any_of(leading_, [&](const Row& row) {
      return row.size() > 1 && is_numeric(row[0]) && !is_numeric(row[1]) &&
             names_an_input(row, inputs_);
    });
    const auto heads_onsets = [&](const Row& row) {
      return (!events || has_heading(row, {"label"})) &&
             std::ranges::any_of(row, [](const Cell& c) { return onset_unit(c).has_value(); });
    };
    if (skip_to_header(heads_onsets, true)) return;
    const bool one_column = std::ranges::none_of(leading_, [&](const Row& row) {
      return row.size() > 1 && (is_numeric(row[0]) || names_an_input(row, inputs_));
    });
    skip_titles(one_column);
    if (!events && std::ranges::any_of(
                       leading_, [&](const Row& row) { return is_label(row, found_.delimiter); })) {
      found_.columns = {{Role::kTime}, {Role::kEnd}, {Role::kLabel}};
    } else if (one_column) {
      found_.columns = {{Role::kTime}};
    } else {
      found_.columns = {{Role::kTime}, {Role::kInput}, {Role::kValue}, {Role::kGlide}};
    }
  }

 private:
  Error problem(const Cell& cell, const std::string& cause) const {
    return Error({path_, cell.line, cell.column}, cause);
  }

  template <class IsHeader>
  bool skip_to_header(IsHeader is_header, bool of_onsets) {
    CsvReader ahead = found_.rows;
    Row skipped;
    for (const Row& row : leading_) {
      ahead.next(skipped);
      if (is_header(row)) {
        read_header(row, of_onsets);
        found_.rows = ahead;
        return true;
      }
      if ((row.size() > 1 && names_an_input(row, inputs_)) || (of_onsets && is_numeric(row[0])))
        break;
    }
    return false;
  }

  // With no header to mark the start, a title might be a mistyped event, so skipping it is said.
  void skip_titles(bool one_column) {
    Row row;
    CsvReader ahead = found_.rows;
    for (int i = 0; i < kMaxLeadingRows && ahead.next(row); ++i) {
      if (is_numeric(row[0]) || names_an_input(row, inputs_)) return;
      if (one_column && may_be_a_time(row[0])) return;
      if (row.size() > 2) {
        throw problem(row[0],
                      "expected an event, or a header with the columns time, input and value");
      }
      if (!row[0].text.starts_with("sep=")) {
        found_.warnings.emplace_back(problem(row[0], "this row is taken for a title").what());
      }
      found_.rows = ahead;
    }
    if (!found_.warnings.empty()) throw Error({path_}, "found no rows of time,input,value");
  }

  void read_header(const Row& header, bool of_onsets) {
    found_.has_header = true;
    for (const Cell& cell : header) {
      const ScoreColumns::Column column = column_of(cell, of_onsets);
      if (column.role < Role::kIgnored && found_.find(column.role) != nullptr) {
        throw problem(cell, "this column is repeated");
      }
      found_.columns.push_back(column);
    }
    if (found_.find(Role::kValue) != nullptr || found_.find(Role::kLabel) != nullptr) return;
    for (std::size_t i = 0; i < header.size(); ++i) {
      if (found_.columns[i].role != Role::kIgnored || header[i].text.empty()) continue;
      const std::string cause = fmt::format("unknown column '{}'", header[i].text);
      if (!of_onsets) throw problem(header[i], cause + "; expected value");
      found_.warnings.emplace_back(problem(header[i], cause + " is ignored").what());
    }
  }

  ScoreColumns::Column timed(Role role, const Cell& cell, const std::string& unit) const {
    if (is_one_of(unit, {"ms", "milliseconds"})) return {role, 1e-3};
    if (is_one_of(unit, {"", "time", "s", "sec", "seconds"})) return {role};
    throw problem(cell, fmt::format("times are in s or ms, not in '{}'", unit));
  }

  ScoreColumns::Column column_of(const Cell& cell, bool of_onsets) const {
    const auto [name, unit] = parse_heading(cell);
    if (of_onsets) {
      if (const auto written = onset_unit(cell)) return timed(Role::kTime, cell, *written);
      if (name == "end") return timed(Role::kEnd, cell, unit);
      if (name == "label") return {Role::kLabel};
      if (name == "velocity") return {Role::kValue};
    } else {
      if (name == "time") return timed(Role::kTime, cell, unit);
      if (name == "glide") return timed(Role::kGlide, cell, unit);
      if (name == "input") return {Role::kInput};
    }
    if (name == "value" && !unit.empty())
      throw problem(cell, "write the unit after each value instead");
    if (name == "value") return {Role::kValue};
    // Data frames save their index as a first column with no name.
    return {name.empty() && found_.find(Role::kTime) != nullptr ? Role::kNone : Role::kIgnored};
  }

  const std::string& path_;
  std::span<const Input> inputs_;
  ScoreColumns& found_;
  std::vector<Row> leading_;
};

}  // namespace

const ScoreColumns::Column* ScoreColumns::find(Role role) const {
  const auto column = std::ranges::find(columns, role, &Column::role);
  return column != columns.end() ? &*column : nullptr;
}

bool is_digits(const Cell& cell) {
  return !cell.text.empty() && cell.text.find_first_not_of("0123456789") == std::string::npos;
}

ScoreColumns find_score_columns(std::string_view text, const std::string& path,
                                std::span<const Input> inputs) {
  const char written = find_delimiter(text, inputs);
  const char delimiter = written == ',' && is_one_column(text) ? ';' : written;
  ScoreColumns found{delimiter, written, {text, delimiter, path}};
  ColumnFinder(path, inputs, found).run();
  return found;
}

}  // namespace thrum
