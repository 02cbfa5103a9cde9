#include "analysis/train/noiseband/control_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <sstream>

#include "base/csv/csv_reader.h"
#include "base/csv/decimal_marks.h"
#include "base/error.h"
#include "base/files/file_size.h"
#include "base/files/files.h"
#include "base/quantity.h"
#include "base/text.h"
#include "graph/patch/formula.h"

namespace thrum::train {
namespace {

constexpr double kLargestValue = 1e30;
constexpr std::size_t kMaxCurveBytes = std::size_t{16} << 20;

bool is_words(const Row& row) {
  return std::ranges::none_of(row, [](const Cell& cell) {
    const std::optional<Quantity> number = scan_quantity(cell.text);
    return number && number->length == cell.text.size();
  });
}

// The first that splits most rows. A comma comes last, since it may be a decimal mark.
char find_delimiter(std::string_view text) {
  for (const char delimiter : {'\t', ';', '|'}) {
    try {
      CsvReader reader(text, delimiter, "");
      int lead = 0;
      for (Row row; reader.next(row);) lead += row.size() > 1 ? 1 : -1;
      if (lead > 0) return delimiter;
    } catch (const Error&) {
      // Quotes that make no sense under this delimiter.
    }
  }
  return ',';
}

// "Drill power (%)" becomes "Drill_power".
std::string to_name(std::string_view text) {
  std::string name(trim(text.substr(0, text.find_first_of("(["))));
  for (char& letter : name) {
    if (!is_name(std::string("_") + letter) && (letter & 0x80) == 0) letter = '_';
  }
  return is_name(name) ? name : is_name('_' + name) && !name.empty() ? '_' + name : "control";
}

class CurveTable {
 public:
  CurveTable(const std::string& text, const std::string& path)
      : path_(path), marks_(find_delimiter(text)) {
    CsvReader reader(text, find_delimiter(text), path);
    // Titles, of one cell each, may stand above the header.
    for (Row row; reader.next(row);) {
      if (rows_.empty() && header_.size() < 2 && is_words(row)) {
        header_ = row;
        continue;
      }
      for (const Cell& cell : row) marks_.observe(cell.text);
      rows_.push_back(row);
    }
    if (rows_.empty()) throw Error({path}, "it has no rows of time and value");
    if (header_.size() > 1) arrange_columns();
  }

  std::vector<ControlSource> curves() const {
    std::vector<ControlSource> curves = named_columns();
    for (const Row& row : rows_) {
      const double seconds = time_of(row[0]);
      if (row.size() > curves.size() + 1)
        fail(row.back(), "this row has more cells than the first");
      for (std::size_t i = 1; i < row.size(); ++i) {
        if (!row[i].text.empty()) curves[i - 1].points.push_back({seconds, number(row[i], {})});
      }
    }
    for (ControlSource& curve : curves) {
      std::ranges::stable_sort(curve.points, {}, &train::Breakpoint::seconds);
      if (curve.points.empty()) throw Error({path_}, fmt::format("'{}' has no values", curve.name));
    }
    return curves;
  }

 private:
  [[noreturn]] void fail(const Cell& cell, const std::string& cause) const {
    throw Error({path_, cell.line, cell.column}, cause);
  }

  bool holds_notes(std::size_t column) const {
    bool has_words = false;
    for (const Row& row : rows_) {
      if (column >= row.size()) continue;
      if (scan_quantity(row[column].text)) return false;
      has_words = has_words || !row[column].text.empty();
    }
    return has_words;
  }

  // Brings a column that is headed "time" to the front, and drops those of notes.
  void arrange_columns() {
    const auto is_time = [](const Cell& cell) {
      const std::string name = lower_case(to_name(cell.text));
      return name == "time" || name == "time_s" || name == "time_ms";
    };
    const std::size_t time =
        (std::ranges::find_if(header_, is_time) - header_.begin()) % header_.size();
    std::vector<std::size_t> order{time};
    for (std::size_t i = 0; i < header_.size(); ++i) {
      // Data frames save their index as a first column with no name.
      const bool is_index = i == 0 && header_[0].text.empty();
      if (i != time && !is_index && !holds_notes(i)) order.push_back(i);
    }
    if (order.size() < 2) fail(header_[0], "no column beside the time holds numbers");
    const auto arranged = [&, columns = header_.size()](Row row) {
      if (row.size() > columns) fail(row.back(), "this row has more cells than the header");
      row.resize(columns, {"", row.back().line, row.back().column});
      Row cells;
      for (const std::size_t column : order) cells.push_back(row[column]);
      return cells;
    };
    for (Row& row : rows_) row = arranged(row);
    header_ = arranged(header_);
  }

  std::vector<ControlSource> named_columns() const {
    const Row& first = header_.size() > 1 ? header_ : rows_[0];
    if (first.size() < 2) fail(first[0], "a row needs a time and a value");
    const std::string stem = to_name(std::filesystem::path(path_).stem().string());
    std::vector<ControlSource> curves;
    for (std::size_t i = 1; i < first.size(); ++i) {
      if (lower_case(to_name(first[i].text)) == "time") fail(first[i], "this column is repeated");
      const std::string unnamed = first.size() == 2 ? stem : stem + std::to_string(i);
      curves.push_back({header_.size() > 1 ? to_name(header_[i].text) : unnamed});
    }
    return curves;
  }

  double number(const Cell& cell, std::optional<Unit> unit) const {
    double value = 0;
    try {
      value = parse_quantity(marks_.with_point(cell.text), unit);
    } catch (const Error& error) {
      fail(cell, error.what());
    }
    if (std::abs(value) > kLargestValue) fail(cell, fmt::format("{} is too large", cell.text));
    return value;
  }

  // A header such as "time (ms)" gives the unit of bare numbers.
  double time_of(const Cell& cell) const {
    const double value = number(cell, Unit::kSeconds);
    const std::string heading = header_.size() > 1 ? lower_case(header_[0].text) : "";
    const bool in_ms =
        heading.ends_with("(ms)") || heading.ends_with("[ms]") || heading.ends_with("_ms");
    return in_ms && !cell.text.ends_with('s') ? value / 1000 : value;
  }

  std::string path_;
  DecimalMarks marks_;
  Row header_;
  std::vector<Row> rows_;
};

}  // namespace

std::vector<ControlSource> parse_curves(std::string_view bytes, const std::string& path) {
  return CurveTable(decode_text(bytes, path), path).curves();
}

std::vector<ControlSource> read_controls(const std::string& list, std::vector<std::string>& files) {
  const std::vector<std::string> features{"loudness", "centroid"};
  std::error_code unknown;
  // A file's name may hold a comma.
  const char separator = std::filesystem::is_regular_file(list, unknown) ? '\0' : ',';
  std::vector<ControlSource> controls;
  std::istringstream items(list);
  for (std::string item; std::getline(items, item, separator);) {
    item = trim(item);
    if (std::ranges::count(features, item) > 0) {
      controls.push_back({item});
      continue;
    }
    if (item.find_first_of("./") == std::string::npos && !std::filesystem::exists(item, unknown)) {
      throw Error(fmt::format("the control '{}' is no feature and no file{}", item,
                              suggest(item, features)));
    }
    files.push_back(item);
    check_file_size(item, kMaxCurveBytes);
    for (ControlSource& curve : parse_curves(read_file(item), item))
      controls.push_back(std::move(curve));
  }
  return controls;
}

}  // namespace thrum::train
