// Reads the rows of a text score. Whatever could be read two ways is an error.
#include "runtime/score/csv_score.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "base/csv/decimal_marks.h"
#include "base/text.h"
#include "runtime/score/score_columns.h"

namespace thrum {
namespace {

using Role = ScoreColumns::Role;

constexpr double kMaxGlideSeconds = 3600;

// "m:ss.fff" or "h:mm:ss.fff".
double parse_clock_time(const std::string& text) {
  double seconds = 0;
  std::size_t begin = 0;
  for (int field = 0; begin <= text.size(); ++field) {
    const std::size_t end = std::min(text.find(':', begin), text.size());
    std::string digits = text.substr(begin, end - begin);
    std::ranges::replace(digits, ',', '.');
    const char* allowed = end == text.size() ? "0123456789." : "0123456789";
    const std::optional<Quantity> number = scan_quantity(digits);
    if (field > 2 || digits.find_first_not_of(allowed) != std::string::npos || !number ||
        number->length != digits.size() || (field > 0 && number->value >= 60)) {
      throw Error(fmt::format("'{}' is not a time such as 1:05.250 or 1:02:05.250", text));
    }
    seconds = 60 * seconds + number->value;
    begin = end + 1;
  }
  return seconds;
}

class CsvScore {
 public:
  CsvScore(std::string_view text, const std::string& path, std::span<const Input> inputs,
           double rate)
      : path_(path),
        inputs_(inputs),
        rate_(rate),
        layout_(find_score_columns(text, path, inputs)),
        marks_(layout_.written_delimiter),
        score_{.warnings = layout_.warnings} {
    for (int i = 0; i < std::ssize(inputs); ++i) {
      if (inputs[i].type == Input::Type::kTrigger) triggers_.push_back(i);
    }
  }

  Score read() && {
    Row row;
    std::size_t count = 0;
    for (CsvReader ahead = layout_.rows; ahead.next(row);) {
      check_count(++count, row[0]);
      for (const Role role : {Role::kTime, Role::kEnd, Role::kValue, Role::kGlide}) {
        const std::string text = cell(row, role).text;
        if (scan_quantity(text)) marks_.observe(text);
      }
    }
    score_.events.reserve(count);
    while (layout_.rows.next(row)) {
      layout_.find(Role::kInput) != nullptr ? read_event(row) : read_label(row);
      check_count(score_.events.size(), row[0]);
    }
    return std::move(score_);
  }

 private:
  Location locate(const Cell& cell) const { return {path_, cell.line, cell.column}; }

  [[noreturn]] void fail(const Cell& cell, const std::string& cause) const {
    throw Error(locate(cell), cause);
  }

  // A mistake that fills a column is told once.
  void warn_once(bool& warned, const Cell& cell, const std::string& cause) {
    if (cause.empty() || std::exchange(warned, true)) return;
    score_.warnings.emplace_back(Error(locate(cell), cause).what());
  }

  void check_count(std::size_t count, const Cell& cell) const {
    if (count > kMaxScoreEvents)
      fail(cell, fmt::format("a score may hold {} events", kMaxScoreEvents));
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

  // A missing cell is empty, and stands where the row's last one does.
  Cell cell(const Row& row, Role role) const {
    const ScoreColumns::Column* column = layout_.find(role);
    const std::size_t index = column != nullptr ? column - layout_.columns.data() : row.size();
    return index < row.size() ? row[index] : Cell{"", row.back().line, row.back().column};
  }

  void refuse_extra_cells(const Row& row) const {
    const auto& columns = layout_.columns;
    const bool commas = layout_.delimiter == ',';
    for (std::size_t i = 0; i < row.size(); ++i) {
      const Role role = i < columns.size() ? columns[i].role : Role::kNone;
      // "0,size,1,5" is more likely a decimal comma than a glide of 5 s.
      const bool split = role == Role::kGlide && commas && !layout_.has_header &&
                         is_digits(row[i]) &&
                         row[i - 1].text.find_first_not_of("-0123456789") == std::string::npos;
      if (row[i].text.empty() || (role != Role::kNone && !split)) continue;
      fail(row[i], fmt::format("'{}' is in no column of the score{}{}", row[i].text,
                               commas ? "; write decimals with a point" : "",
                               split ? ", and a glide with its unit" : ""));
    }
  }

  double parse_time(const std::string& text, double bare_seconds) const {
    if (text.empty()) throw Error("the time is missing");
    if (text.ends_with('%')) throw Error(fmt::format("'{}' is not a time", text));
    if (text.find(':') != std::string::npos) return parse_clock_time(text);
    const std::string number = marks_.with_point(text);
    const double seconds = parse_quantity(number, Unit::kSeconds);
    const std::optional<Quantity> written = scan_quantity(number);
    return written && written->unit == Unit::kNone ? seconds * bare_seconds : seconds;
  }

  std::int64_t frame_of(const Row& row, Role role) const {
    const Cell time = cell(row, role);
    const double seconds =
        at(time, [&] { return parse_time(time.text, layout_.find(role)->bare_seconds); });
    if (seconds < 0 || seconds > kMaxRenderSeconds) {
      fail(time, fmt::format("the time {} is outside 0 to {} s", time.text, kMaxRenderSeconds));
    }
    return std::llround(rate_ * seconds);
  }

  float value_of(const Input& input, const Cell& value) {
    const bool is_choice = input.type == Input::Type::kChoice;
    if (value.text.empty() && (is_choice || input.type == Input::Type::kNumber)) {
      fail(value, fmt::format("input '{}' needs a value", input.name));
    }
    return at(value, [&] {
      const std::string text = is_choice ? value.text : marks_.with_point(value.text);
      const double parsed = input.parse(text);
      warn_once(warned_of_value_, value, input.doubt(text));
      return parsed;
    });
  }

  int glide_of(std::int64_t frames, const Cell& cell) const {
    if (frames > kMaxGlideSeconds * rate_) fail(cell, "a glide may last an hour");
    return static_cast<int>(frames);
  }

  void read_event(const Row& row) {
    refuse_extra_cells(row);
    const Cell name = cell(row, Role::kInput);
    if (name.text.empty()) fail(name, "expected time,input,value, but the row names no input");
    Event event{frame_of(row, Role::kTime)};
    event.input = at(name, [&] { return find_input(inputs_, name.text); });
    event.value = value_of(inputs_[event.input], cell(row, Role::kValue));
    if (const Cell glide = cell(row, Role::kGlide); !glide.text.empty()) {
      event.ramp_frames = glide_of(frame_of(row, Role::kGlide), glide);
      if (event.ramp_frames > 0 && inputs_[event.input].type != Input::Type::kNumber) {
        fail(glide, fmt::format("only a number can glide, and '{}' is none", name.text));
      }
    }
    score_.events.push_back(event);
  }

  // A label is "INPUT", "INPUT=VALUE" or "INPUT VALUE". Any other text marks an onset.
  void read_label(const Row& row) {
    if (row[0].text == "\\") return;  // Audacity's line for the frequencies of the label above
    refuse_extra_cells(row);
    const std::int64_t start = frame_of(row, Role::kTime);
    const Cell end = cell(row, Role::kEnd);
    const std::int64_t length = end.text.empty() ? 0 : frame_of(row, Role::kEnd) - start;
    if (length < 0) fail(end, "this label ends before it starts");

    const Cell label = cell(row, Role::kLabel);
    const std::size_t equals = label.text.find('=');
    const std::size_t gap =
        std::min(equals != std::string::npos ? equals : label.text.find(' '), label.text.size());
    const std::string_view name = trim(std::string_view(label.text).substr(0, gap));
    if (equals == std::string::npos &&
        std::ranges::find(inputs_, name, &Input::name) == inputs_.end()) {
      if (!label.text.empty()) {
        warn_once(warned_of_label_, label,
                  fmt::format("labels that name no input, such as '{}', are played as onsets{}",
                              label.text, suggest(name, names_of(inputs_))));
      }
      return add_onset(start, cell(row, Role::kValue));
    }
    Cell value = cell(row, Role::kValue);
    if (gap < label.text.size()) {
      value = {std::string(trim(label.text.substr(gap + 1))), label.line, label.column};
    }
    Event event{start};
    event.input = at(label, [&] { return find_input(inputs_, name); });
    // "hit 2" and "hit again" only tell one hit from another.
    if (inputs_[event.input].type == Input::Type::kTrigger && equals == std::string::npos &&
        gap < label.text.size() && (is_digits(value) || !scan_quantity(value.text))) {
      value.text.clear();
    }
    event.value = value_of(inputs_[event.input], value);
    if (inputs_[event.input].type == Input::Type::kNumber)
      event.ramp_frames = glide_of(length, end);
    score_.events.push_back(event);
  }

  // Fires what a plain render fires, or else the first trigger.
  void add_onset(std::int64_t frame, const Cell& velocity) {
    if (triggers_.empty()) fail(velocity, "an onset fires the patch's triggers, but it has none");
    const std::size_t before = score_.events.size();
    for (const int trigger : triggers_) {
      const Input& input = inputs_[trigger];
      if (input.default_value == 0) continue;
      const auto value = velocity.text.empty() ? static_cast<float>(input.default_value)
                                               : value_of(input, velocity);
      score_.events.push_back({frame, trigger, value});
    }
    if (score_.events.size() > before) return;
    score_.events.push_back({frame, triggers_[0], value_of(inputs_[triggers_[0]], velocity)});
  }

  const std::string& path_;
  std::span<const Input> inputs_;
  double rate_;
  ScoreColumns layout_;
  DecimalMarks marks_;
  Score score_;
  std::vector<int> triggers_;
  bool warned_of_value_ = false;
  bool warned_of_label_ = false;
};

}  // namespace

Score parse_csv_score(std::string_view text, const std::string& path, std::span<const Input> inputs,
                      double rate) {
  return CsvScore(text, path, inputs, rate).read();
}

}  // namespace thrum
