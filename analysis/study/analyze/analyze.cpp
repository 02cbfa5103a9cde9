#include "analysis/study/analyze/analyze.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "analysis/study/analyze/report.h"
#include "analysis/study/analyze/screening.h"
#include "base/files/files.h"
#include "base/text.h"

namespace thrum::study {
namespace {

namespace fs = std::filesystem;
using enum Column::Format;

constexpr std::uintmax_t kMaxAnswerBytes = 4 << 20;

struct AnswerFiles {
  std::vector<Listener> listeners;
  Table left_out{"Files left out", "", {{"File"}, {"Why"}}};
};

bool is_system_file(const fs::path& path) {
  const std::string name = lower_case(path.filename().string());
  return name.starts_with('.') || name == "thumbs.db" || name == "desktop.ini" ||
         name == "__macosx";
}

void add_files_under(const fs::path& folder, std::vector<fs::path>& files) {
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    std::error_code ignored;
    if (is_system_file(entry->path())) {
      entry.disable_recursion_pending();
    } else if (!entry->is_directory(ignored)) {
      files.push_back(entry->path());
    }
  }
  if (error) throw Error(fmt::format("cannot read '{}': {}", folder.string(), error.message()));
}

// Shorter names come first, so that "answers (1).json" is the repeat and not the original.
std::vector<fs::path> answer_files(const Folder& folder, const std::vector<std::string>& more) {
  std::vector<fs::path> files;
  std::error_code error;
  if (fs::exists(folder.answers(), error)) add_files_under(folder.answers(), files);
  for (const auto& entry : fs::directory_iterator(folder.root, error)) {
    if (entry.path().filename().string().starts_with("answers-")) files.push_back(entry.path());
  }
  for (const std::string& path : more) {
    if (!fs::exists(path, error)) throw Error(fmt::format("there is no file or folder '{}'", path));
    fs::is_directory(path, error) ? add_files_under(path, files) : void(files.emplace_back(path));
  }
  std::ranges::sort(files, {}, [](const fs::path& path) {
    return std::pair(path.filename().string().size(), path);
  });
  std::set<fs::path> seen;
  std::erase_if(files, [&](const fs::path& path) {
    const fs::path real = fs::weakly_canonical(path, error);
    return !error && !seen.insert(real).second;
  });
  return files;
}

bool same_judgements(const Listener& a, const Listener& b) {
  return std::ranges::equal(a.judgements, b.judgements, [](const Judgement& x, const Judgement& y) {
    return x.clip == y.clip && x.values == y.values;
  });
}

Listener read_listener(const fs::path& path, std::span<const Key> keys,
                       std::span<const Listener> earlier) {
  std::error_code error;
  if (fs::file_size(path, error) > kMaxAnswerBytes && !error)
    throw Error("too large for an answer file");
  Listener listener = parse_answers(read_file(path.string()), path.string(), keys);
  const auto first = std::ranges::find(earlier, listener.id, &Listener::id);
  if (first == earlier.end()) return listener;
  throw Error(fmt::format("it repeats '{}'{}", first->file,
                          same_judgements(*first, listener) ? "" : ", with other answers"));
}

AnswerFiles read_answers(const Folder& folder, std::span<const Key> keys,
                         const AnalyzeOptions& options) {
  AnswerFiles answers;
  const auto leave_out = [&](const std::string& file, const std::string& why) {
    answers.left_out.rows.push_back({file, why});
    options.warn(fmt::format("'{}' is left out: {}", file, why));
  };
  for (const fs::path& path : answer_files(folder, options.more_answers)) {
    const fs::path inside = path.lexically_relative(folder.root);
    const std::string name = (inside.empty() || *inside.begin() == ".." ? path : inside).string();
    try {
      answers.listeners.push_back(read_listener(path, keys, answers.listeners));
      answers.listeners.back().file = name;
    } catch (const Error& error) {
      const int line = error.where().line;
      leave_out(name, line > 0 ? fmt::format("it is damaged at line {}: {}", line, error.cause())
                               : error.cause());
    }
  }
  if (std::ranges::all_of(answers.listeners, &Listener::automated)) return answers;
  for (const Listener& listener : answers.listeners) {
    if (listener.automated) leave_out(listener.file, "a program gave these answers, not a person");
  }
  std::erase_if(answers.listeners, [](const Listener& listener) { return listener.automated; });
  return answers;
}

Section listeners_section(const Design& design, std::span<const Listener> listeners,
                          const Table& left_out) {
  Table table{"Answer files",
              "",
              {{"Listener"}, {"Name"}, {"Counts"}, {"Screening"}, {"Minutes", kTenths}}};
  for (const Question& question : design.questions) table.columns.push_back({question.name});
  Table comments{"Comments", "", {{"Listener"}, {"Comment"}}};
  for (const Listener& listener : listeners) {
    std::map<int, double> page_seconds;
    for (const Judgement& judgement : listener.judgements)
      page_seconds[judgement.page_order] = judgement.seconds;
    double seconds = 0;
    for (const auto& entry : page_seconds) seconds += entry.second;
    table.rows.push_back({listener.id, listener.name, listener.counts ? "yes" : "no",
                          listener.screening, seconds / 60});
    table.rows.back().insert(table.rows.back().end(), listener.replies.begin(),
                             listener.replies.end());
    if (!listener.comment.empty()) comments.rows.push_back({listener.id, listener.comment});
  }
  return {"Listeners and screening", describe_screening(design), {}, {table, comments, left_out}};
}

std::vector<std::string> cautions(std::span<const Listener> listeners, bool screened) {
  std::vector<std::string> lines;
  if (listeners.front().automated) {
    lines.emplace_back(
        "A program gave these answers, not people. This is a trial run, and says nothing about the "
        "sounds.");
  }
  if (!screened)
    lines.emplace_back("Screening is off: listeners and pages that fail its rules are counted.");
  if (std::ranges::none_of(listeners, &Listener::counts)) {
    lines.emplace_back(
        "No listener passed screening, so there are no results. --no-screening counts everyone.");
  }
  std::map<std::string, int> names;
  for (const Listener& listener : listeners) {
    if (!listener.name.empty() && ++names[lower_case(listener.name)] == 2) {
      lines.push_back(fmt::format(
          "More than one answer file has the name '{}'. If they are one person's, remove "
          "the later files.",
          listener.name));
    }
  }
  return lines;
}

Analysis write_report(std::span<const Listener> listeners, const Table& left_out,
                      const fs::path& folder, bool screened) {
  const Key& key = *listeners.front().key;
  const Design& design = key.design;
  const auto counted = std::ranges::count_if(listeners, &Listener::counts);
  const bool automated = listeners.front().automated;
  Report report{
      design.title,
      fmt::format(
          "Kind: {}. Edition {}, at {:.1f} LUFS. {} that count: {} of {}. Files left out: {}.",
          kind_names()[static_cast<int>(design.kind)], key.edition, key.loudness_lufs,
          automated ? "Automated runs" : "Listeners", counted, listeners.size(),
          left_out.rows.size()),
      cautions(listeners, screened),
      {},
      listeners_section(design, listeners, left_out)};
  if (counted > 0) {
    report.results = design.kind == Kind::kRealOrSynthetic ? detection_results(design, listeners)
                                                           : rating_results(design, listeners);
  }
  const std::string source = automated ? "automated" : "listeners";
  write_text(folder / "index.html", report_html(report));
  write_text(folder / "statistics.csv", statistics_csv(report, source));
  write_text(folder / "answers.csv", answers_csv(listeners, source));
  write_text(folder / "listeners.csv", listeners_csv(listeners, source));

  Analysis analysis{folder, {report.title, report.subtitle}};
  analysis.summary.insert(analysis.summary.end(), report.cautions.begin(), report.cautions.end());
  for (const Section& section : report.results) {
    if (section.is_detail || section.findings.empty()) continue;
    analysis.summary.push_back(section.title);
    for (const std::string& finding : section.findings) analysis.summary.push_back("  " + finding);
  }
  return analysis;
}

}  // namespace

std::vector<Analysis> analyze(const Folder& folder, const AnalyzeOptions& options) {
  const std::vector<Key> keys = read_keys(folder.keys().string());
  if (keys.empty()) {
    throw Error(
        fmt::format("'{}' holds no study's key; name the folder that 'study make' wrote, "
                    "which has 'keys' and 'public' in it",
                    folder.root.string()));
  }
  AnswerFiles answers = read_answers(folder, keys, options);
  if (answers.listeners.empty() && !answers.left_out.rows.empty()) {
    throw Error("every file was left out, so there are no answers to read");
  }
  if (answers.listeners.empty()) {
    throw Error(fmt::format("there are no answers to read; put the listeners' files in '{}'",
                            folder.answers().string()));
  }
  for (Listener& listener : answers.listeners) screen(listener, options.screening);
  std::vector<Analysis> analyses;
  for (auto key = keys.rbegin(); key != keys.rend(); ++key) {
    std::vector<Listener> own = answers.listeners;
    std::erase_if(own, [&](const Listener& listener) { return listener.key != &*key; });
    if (own.empty()) continue;
    const fs::path place = analyses.empty()
                               ? folder.report()
                               : folder.report() / fmt::format("edition-{}", key->edition);
    analyses.push_back(write_report(own, answers.left_out, place, options.screening));
  }
  return analyses;
}

}  // namespace thrum::study
