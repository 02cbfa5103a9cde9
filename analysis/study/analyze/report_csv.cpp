// The report's figures and the answers behind them, one record to a row.
#include <fmt/core.h>

#include "analysis/study/analyze/report.h"
#include "analysis/study/escape.h"
#include "base/csv/csv_writer.h"

namespace thrum::study {
namespace {

std::string csv_row(const std::vector<Cell>& cells) {
  std::string row;
  for (const Cell& cell : cells) {
    row += std::isnan(cell.number) ? csv_text(printable_lines(cell.text))
                                   : fmt::format("{:.10g}", cell.number);
    row += &cell == &cells.back() ? '\n' : ',';
  }
  return row;
}

const char* yes_or_no(bool value) { return value ? "yes" : "no"; }

}  // namespace

std::string statistics_csv(const Report& report, const std::string& source) {
  std::string text = std::string(kByteOrderMark) + "section,table,row,statistic,value,source\n";
  for (const Section& section : report.results) {
    for (const Table& table : section.tables) {
      for (const std::vector<Cell>& row : table.rows) {
        for (std::size_t c = 1; c < row.size(); ++c) {
          text +=
              csv_row({section.title, table.title, row[0], table.columns[c].name, row[c], source});
        }
      }
    }
  }
  return text;
}

std::string answers_csv(std::span<const Listener> listeners, const std::string& source) {
  std::string text = std::string(kByteOrderMark) +
                     "listener,page,group,sound,role,synthetic,label,clip,scale,value,plays,"
                     "seconds,counts,source\n";
  for (const Listener& listener : listeners) {
    const Design& design = listener.key->design;
    const bool in_words = design.kind == Kind::kRealOrSynthetic;
    for (const Judgement& judgement : listener.judgements) {
      const Stimulus& clip = *judgement.clip;
      for (std::size_t s = 0; s < design.scales.size(); ++s) {
        const int value = judgement.values[s];
        text += csv_row({listener.id, 1.0 * judgement.page_order, clip.group, clip.sound,
                         role_names()[static_cast<int>(clip.role)], yes_or_no(clip.synthetic),
                         clip.label, clip.file, design.scales[s].name,
                         in_words ? Cell(design.scales[s].words[value]) : Cell(1.0 * value),
                         1.0 * judgement.plays, judgement.seconds, yes_or_no(judgement.counts),
                         source});
      }
    }
  }
  return text;
}

std::string listeners_csv(std::span<const Listener> listeners, const std::string& source) {
  std::vector<Cell> heading{"listener", "name",   "file",      "started",
                            "finished", "counts", "screening", "comment"};
  for (const Question& question : listeners.front().key->design.questions)
    heading.emplace_back("reply: " + question.name);
  heading.emplace_back("source");
  std::string text = std::string(kByteOrderMark) + csv_row(heading);
  for (const Listener& listener : listeners) {
    std::vector<Cell> row{listener.id,        listener.name,     listener.file,
                          listener.started,   listener.finished, yes_or_no(listener.counts),
                          listener.screening, listener.comment};
    row.insert(row.end(), listener.replies.begin(), listener.replies.end());
    row.emplace_back(source);
    text += csv_row(row);
  }
  return text;
}

}  // namespace thrum::study
