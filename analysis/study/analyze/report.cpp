#include "analysis/study/analyze/report.h"

#include <fmt/core.h>

#include <algorithm>

namespace thrum::study {

using enum Column::Format;

std::size_t index_of(std::vector<std::string>& names, const std::string& name) {
  const std::size_t index = std::ranges::find(names, name) - names.begin();
  if (index == names.size()) names.push_back(name);
  return index;
}

Table summary_table(const BoxPlot& plot, const std::string& row_heading, Column::Format format) {
  Table table{"Medians and means",
              "Low and high bound the 95 % confidence interval. The median's needs six values.",
              {{row_heading},
               {"n", kCount},
               {"Median", format},
               {"Median low", format},
               {"Median high", format},
               {"Mean", format},
               {"Mean low", format},
               {"Mean high", format},
               {"SD", format},
               {"Max", format}}};
  for (const BoxPlot::Row& row : plot.rows) {
    const Summary s = summarize(row.values);
    table.rows.push_back({row.name, 1.0 * s.count, s.median, s.median_low, s.median_high, s.mean,
                          s.mean_low, s.mean_high, s.deviation, s.highest});
  }
  return table;
}

std::string format_number(double value, Column::Format format) {
  if (std::isnan(value)) return "–";
  switch (format) {
    case kTenths:
      return fmt::format("{:.1f}", value);
    case kHundredths:
      return fmt::format("{:.2f}", value);
    case kPercent:
    case kShadedPercent:
      return fmt::format("{:.0f} %", value);
    case kP:
      return value < 0.001 ? "< 0.001" : fmt::format("{:.3f}", value);
    case kOdds:
      return value > 1000 ? "> 1000" : fmt::format("{:.{}f}", value, value < 1 ? 3 : 2);
    default:
      return fmt::format("{:g}", std::round(100 * value) / 100);
  }
}

std::string p_phrase(double p) { return (p < 0.001 ? "p " : "p = ") + format_number(p, kP); }

}  // namespace thrum::study
