// A report as plain text and numbers, from which both the page and the CSV are written.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/study/analyze/answers.h"
#include "analysis/study/analyze/statistics.h"

namespace thrum::study {

struct Column {
  enum class Format { kText, kCount, kTenths, kHundredths, kPercent, kShadedPercent, kP, kOdds };

  std::string name;
  Format format = Format::kText;
};

struct Cell {
  Cell(std::string value) : text(std::move(value)) {}
  Cell(const char* value) : text(value) {}
  Cell(double value) : number(value) {}

  std::string text;
  double number = NAN;
};

// A row's first cell names it.
struct Table {
  std::string title;
  std::string note;
  std::vector<Column> columns;
  std::vector<std::vector<Cell>> rows{};
};

struct BoxPlot {
  struct Row {
    std::string name;
    Sample values;
  };

  std::string title;
  double lowest = 0;
  double highest = 1;
  int steps = 4;  // between the axis's ticks
  std::vector<Row> rows{};
};

struct Section {
  std::string title;
  std::vector<std::string> findings{};
  std::vector<BoxPlot> plots{};
  std::vector<Table> tables{};
  bool is_detail = false;  // its tables start folded
};

struct Report {
  std::string title;
  std::string subtitle;
  std::vector<std::string> cautions;
  std::vector<Section> results;  // statistics.csv holds their tables
  Section listeners;
};

// Both use only the judgements that passed screening, of which there must be at least one.
std::vector<Section> rating_results(const Design& design, std::span<const Listener> listeners);
std::vector<Section> detection_results(const Design& design, std::span<const Listener> listeners);

// The position of `name` in `names`, to which it is added if it is new.
std::size_t index_of(std::vector<std::string>& names, const std::string& name);

// Counts, medians and means with their intervals, for each row of a plot.
Table summary_table(const BoxPlot& plot, const std::string& row_heading, Column::Format format);

// As the page shows it; a dash for NaN.
std::string format_number(double value, Column::Format format);
// "p = 0.012" or "p < 0.001".
std::string p_phrase(double p);

std::string report_html(const Report& report);

// `source` fills a last column, which says whether people or a program gave the answers.
std::string statistics_csv(const Report& report, const std::string& source);
std::string answers_csv(std::span<const Listener> listeners, const std::string& source);
std::string listeners_csv(std::span<const Listener> listeners, const std::string& source);

}  // namespace thrum::study
