// The report as one page with no scripts. Its plots are SVG, so their text stays text.
#include <fmt/core.h>

#include "analysis/study/analyze/report.h"
#include "analysis/study/escape.h"
#include "base/random.h"

namespace thrum::study {
namespace {

using enum Column::Format;

constexpr std::string_view kTheme =
#include "theme.css.inc"
    ;
constexpr std::string_view kStyle =
#include "report.css.inc"
    ;

constexpr double kPlotLeft = 210;
constexpr double kPlotWidth = 660;
constexpr double kRowHeight = 40;
constexpr std::size_t kMaxDots = 400;
constexpr int kMaxLabelLetters = 26;

std::string element(std::string_view tag, std::string_view text, std::string_view attributes = "") {
  return fmt::format("<{0}{2}>{1}</{0}>\n", tag, html_text(text), attributes);
}

std::string shortened(const std::string& text) {
  int letters = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if ((text[i] & 0xC0) != 0x80 && ++letters > kMaxLabelLetters) return text.substr(0, i) + "…";
  }
  return text;
}

double x_of(const BoxPlot& plot, double value) {
  return kPlotLeft + kPlotWidth * (value - plot.lowest) / (plot.highest - plot.lowest);
}

std::string box(const char* style, double left, double right, double y, double height) {
  return fmt::format(R"(<rect class="{}" x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{}"/>)",
                     style, left, y - height / 2, right - left, height);
}

std::string plot_row(const BoxPlot& plot, const BoxPlot::Row& row, double y) {
  std::string svg = element("text", shortened(row.name),
                            fmt::format(R"( class="name" x="{}" y="{}")", kPlotLeft - 16, y + 5));
  const Summary s = summarize(row.values);
  if (s.count == 0) return svg;
  const auto x = [&](double value) { return x_of(plot, value); };
  svg += box("range", x(s.lowest), x(s.highest), y, 1);
  svg += box("quartiles", x(s.lower_quartile), x(s.upper_quartile), y, 24);
  Random jitter(1);
  const std::size_t stride = row.values.size() / kMaxDots + 1;
  for (std::size_t i = 0; i < row.values.size(); i += stride) {
    svg += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="2.5"/>)",
                       x(row.values[i]) + 2 * jitter.bipolar(), y + 10 * jitter.bipolar());
  }
  if (!std::isnan(s.median_low)) svg += box("median", x(s.median_low), x(s.median_high), y, 4);
  return svg + box("median", x(s.median) - 1.5, x(s.median) + 1.5, y, 28) + '\n';
}

std::string plot_html(const BoxPlot& plot) {
  const double bottom = kRowHeight * static_cast<double>(plot.rows.size());
  std::string svg;
  for (int step = 0; step <= plot.steps; ++step) {
    const double value = std::lerp(plot.lowest, plot.highest, 1.0 * step / plot.steps);
    const double x = x_of(plot, value);
    svg += box("grid", x - 0.5, x + 0.5, bottom / 2, bottom);
    svg += element("text", fmt::format("{:g}", value),
                   fmt::format(R"( x="{:.1f}" y="{}")", x, bottom + 20));
  }
  for (std::size_t i = 0; i < plot.rows.size(); ++i)
    svg += plot_row(plot, plot.rows[i], (i + 0.5) * kRowHeight);
  return fmt::format(
      "<figure><svg viewBox=\"0 0 {} {}\" role=\"img\" aria-label=\"Box plot. {}. The table of "
      "medians "
      "has its figures.\">\n{}</svg>\n<figcaption>Dots are single values, and a box holds their "
      "middle "
      "half. The cross is the median with its 95 % confidence interval.</figcaption></figure>\n",
      kPlotLeft + kPlotWidth + 24, bottom + 28, html_text(plot.title), svg);
}

std::string cell_html(const Cell& cell, Column::Format format) {
  if (format == kText) return element("td", cell.text, R"( class="text")");
  std::string attributes;
  if (format == kP && cell.number < 0.05) attributes = R"( class="low-p")";
  if (format == kShadedPercent && !std::isnan(cell.number)) {
    attributes =
        fmt::format(R"css( style="background: rgb(66 133 244 / {:.2f})")css", cell.number / 200);
  }
  return element("td", format_number(cell.number, format), attributes);
}

std::string table_html(const Table& table) {
  if (table.rows.empty()) return "";
  std::string html = element("h3", table.title);
  html += fmt::format(
      R"(<div class="table" role="region" tabindex="0" aria-label="{}"><table><thead><tr>)",
      html_text(table.title));
  for (const Column& column : table.columns) {
    html += element("th", column.name,
                    column.format == kText ? R"( scope="col" class="text")" : R"( scope="col")");
  }
  html += "</tr></thead><tbody>\n";
  for (const std::vector<Cell>& row : table.rows) {
    html += "<tr>" + element("th", row[0].text, R"( scope="row" class="text")");
    for (std::size_t c = 1; c < row.size(); ++c) html += cell_html(row[c], table.columns[c].format);
    html += "</tr>\n";
  }
  html += "</tbody></table></div>\n";
  return table.note.empty() ? html : html + element("p", table.note, R"( class="note")");
}

std::string section_html(const Section& section) {
  std::string html = "<section>\n" + element("h2", section.title);
  for (const std::string& finding : section.findings) html += element("p", finding);
  for (const BoxPlot& plot : section.plots) html += plot_html(plot);
  std::string tables;
  for (const Table& table : section.tables) tables += table_html(table);
  if (section.is_detail && !tables.empty())
    tables = "<details><summary>Tables</summary>\n" + tables + "</details>\n";
  return html + tables + "</section>\n";
}

}  // namespace

std::string report_html(const Report& report) {
  std::string body =
      element("h1", report.title) + element("p", report.subtitle, R"( class="note")");
  for (const std::string& caution : report.cautions)
    body += element("p", caution, R"( class="notice")");
  for (const Section& section : report.results) body += section_html(section);
  return fmt::format(R"(<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
{}<style>
{}{}</style>
</head>
<body><main>
{}{}</main></body>
</html>
)",
                     element("title", "Results: " + report.title), kTheme, kStyle, body,
                     section_html(report.listeners));
}

}  // namespace thrum::study
