// Works out a score's delimiter, header and decimal mark, then reads its rows. Whatever could be
// read two ways is an error.
#include "runtime/score/csv_score.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/csv/csv_reader.h"
#include "base/csv/decimal_marks.h"
#include "base/text.h"

namespace thrum {
namespace {

// How far down the header or the first event is looked for.
constexpr int kMaxLeadingRows = 50;

enum class Role { kTime, kInput, kValue, kIgnored, kNone };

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

bool is_header(const Row& row) {
  const auto has = [&](std::string_view name) {
    return std::ranges::any_of(row, [&](const Cell& c) { return parse_heading(c).name == name; });
  };
  return has("time") && has("input");
}

bool names_an_input(const Row& row, std::span<const Input> inputs) {
  return std::ranges::any_of(row, [&](const Cell& cell) {
    return std::ranges::find(inputs, cell.text, &Input::name) != inputs.end();
  });
}

bool starts_with_number(const Row& row) { return scan_quantity(row[0].text).has_value(); }

// The delimiter under which the most leading rows look like a score's.
char find_delimiter(std::string_view text, std::span<const Input> inputs) {
  const auto merit = [&](char delimiter) {
    int points = 0;
    try {
      CsvReader reader(text, delimiter, "");
      Row row;
      for (int i = 0; i < kMaxLeadingRows && reader.next(row); ++i) {
        if (row.size() < 2) continue;
        points += is_header(row) || names_an_input(row, inputs) ? kMaxLeadingRows : 1;
      }
    } catch (const Error&) {
      // Quotes that make no sense under this delimiter; the rows before them still count.
    }
    return points;
  };
  constexpr std::string_view kDelimiters = ",;\t|";
  return *std::ranges::max_element(kDelimiters, {}, merit);
}

class CsvScore {
 public:
  CsvScore(std::string_view text, const std::string& path, std::span<const Input> inputs)
      : path_(path),
        inputs_(inputs),
        delimiter_(find_delimiter(text, inputs)),
        reader_(text, delimiter_, path),
        marks_(delimiter_) {}

  Score read(double rate) && {
    if (!skip_to_header()) skip_titles();
    Row row;
    std::size_t count = 0;
    for (CsvReader ahead = reader_; ahead.next(row);) {
      if (++count > kMaxScoreEvents) {
        fail(row[0], fmt::format("a score may hold {} events", kMaxScoreEvents));
      }
      for (const Role role : {Role::kTime, Role::kValue}) {
        const std::string text = cell(row, role).text;
        if (scan_quantity(text)) marks_.observe(text);
      }
    }
    score_.events.reserve(count);
    while (reader_.next(row)) score_.events.push_back(read_event(row, rate));
    return std::move(score_);
  }

 private:
  Location locate(const Cell& cell) const { return {path_, cell.line, cell.column}; }

  [[noreturn]] void fail(const Cell& cell, const std::string& cause) const {
    throw Error(locate(cell), cause);
  }

  void warn(const Cell& cell, const std::string& cause) {
    score_.warnings.emplace_back(Error(locate(cell), cause).what());
  }

  // The result of `parse`, whose errors are placed at `cell`.
  template <class Parse>
  double at(const Cell& cell, Parse parse) const {
    try {
      return parse();
    } catch (const Error& error) {
      fail(cell, error.cause());
    }
  }

  bool skip_to_header() {
    CsvReader ahead = reader_;
    Row row;
    for (int i = 0; i < kMaxLeadingRows && ahead.next(row); ++i) {
      if (is_header(row)) {
        read_header(row);
        reader_ = ahead;
        return true;
      }
      if (row.size() > 1 && names_an_input(row, inputs_)) break;
    }
    return false;
  }

  // With no header to mark the start, a title might be a mistyped event, so skipping it is said.
  void skip_titles() {
    Row row;
    CsvReader ahead = reader_;
    for (int i = 0; i < kMaxLeadingRows && ahead.next(row); ++i) {
      if (starts_with_number(row) || names_an_input(row, inputs_)) return;
      if (row.size() > 2) {
        fail(row[0], "expected an event, or a header with the columns time, input and value");
      }
      if (!row[0].text.starts_with("sep=")) warn(row[0], "this row is taken for a title");
      reader_ = ahead;
    }
    if (!score_.warnings.empty()) throw Error({path_}, "found no rows of time,input,value");
  }

  void read_header(const Row& header) {
    roles_.clear();
    for (const Cell& cell : header) {
      const Role role = role_of(cell);
      if (role < Role::kIgnored && has_column(role)) fail(cell, "this column is repeated");
      roles_.push_back(role);
    }
    for (std::size_t i = 0; i < header.size(); ++i) {
      if (roles_[i] != Role::kIgnored || header[i].text.empty() || has_column(Role::kValue))
        continue;
      fail(header[i], fmt::format("unknown column '{}'; expected value", header[i].text));
    }
  }

  Role role_of(const Cell& cell) {
    const auto [name, unit] = parse_heading(cell);
    if (name == "time") {
      if (unit == "ms" || unit == "milliseconds") {
        bare_time_seconds_ = 1e-3;
      } else if (!unit.empty() && unit != "s" && unit != "sec" && unit != "seconds") {
        fail(cell, fmt::format("times are in s or ms, not in '{}'", unit));
      }
      return Role::kTime;
    }
    if (name == "value" && !unit.empty()) fail(cell, "write the unit after each value instead");
    if (name == "value") return Role::kValue;
    if (name == "input") return Role::kInput;
    // Data frames save their index as a first column with no name.
    return name.empty() && has_column(Role::kTime) ? Role::kNone : Role::kIgnored;
  }

  bool has_column(Role role) const { return std::ranges::find(roles_, role) != roles_.end(); }

  // A missing cell is empty, and stands where the row's last one does.
  Cell cell(const Row& row, Role role) const {
    const std::size_t index = std::ranges::find(roles_, role) - roles_.begin();
    const bool present = index < roles_.size() && index < row.size();
    return present ? row[index] : Cell{"", row.back().line, row.back().column};
  }

  void refuse_extra_cells(const Row& row) const {
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i].text.empty() || (i < roles_.size() && roles_[i] != Role::kNone)) continue;
      fail(row[i], fmt::format("'{}' is in no column of the score{}", row[i].text,
                               delimiter_ == ',' ? "; write decimals with a point" : ""));
    }
  }

  double parse_time(const std::string& text) const {
    if (text.empty()) throw Error("the time is missing");
    if (text.ends_with('%')) throw Error(fmt::format("'{}' is not a time", text));
    const std::string number = marks_.with_point(text);
    double seconds = parse_quantity(number, Unit::kSeconds);
    const std::optional<Quantity> written = scan_quantity(number);
    if (written && written->unit == Unit::kNone) seconds *= bare_time_seconds_;
    if (seconds < 0 || seconds > kMaxRenderSeconds) {
      throw Error(fmt::format("the time {} is outside 0 to {} s", text, kMaxRenderSeconds));
    }
    return seconds;
  }

  double parse_value(const Input& input, const std::string& text) const {
    const bool is_choice = input.type == Input::Type::kChoice;
    if (text.empty() && (is_choice || input.type == Input::Type::kNumber)) {
      throw Error(fmt::format("input '{}' needs a value", input.name));
    }
    return input.parse(is_choice ? text : marks_.with_point(text));
  }

  Event read_event(const Row& row, double rate) const {
    refuse_extra_cells(row);
    const Cell time = cell(row, Role::kTime);
    const Cell name = cell(row, Role::kInput);
    const Cell value = cell(row, Role::kValue);
    if (name.text.empty()) fail(name, "expected time,input,value, but the row names no input");
    Event event;
    event.frame = std::llround(rate * at(time, [&] { return parse_time(time.text); }));
    event.input = at(name, [&] { return find_input(inputs_, name.text); });
    event.value = at(value, [&] { return parse_value(inputs_[event.input], value.text); });
    return event;
  }

  const std::string& path_;
  std::span<const Input> inputs_;
  char delimiter_;
  CsvReader reader_;
  DecimalMarks marks_;
  std::vector<Role> roles_{Role::kTime, Role::kInput, Role::kValue};
  double bare_time_seconds_ = 1;
  Score score_;
};

}  // namespace

Score parse_csv_score(std::string_view text, const std::string& path, std::span<const Input> inputs,
                      double rate) {
  return CsvScore(text, path, inputs).read(rate);
}

}  // namespace thrum
