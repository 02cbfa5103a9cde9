// thrum study make, thrum study analyze
#include <fmt/core.h>

#include "analysis/study/analyze/analyze.h"
#include "analysis/study/make/make.h"
#include "base/text.h"
#include "cli/framework/command.h"
#include "cli/framework/console.h"

namespace thrum::cli {
namespace {

namespace fs = std::filesystem;

struct MakeFlags {
  std::string study;
  std::string folder;
  std::string recordings;
};

struct AnalyzeFlags {
  std::string folder;
  std::vector<std::string> answers;
  bool no_screening = false;
};

int make(const MakeFlags& flags) {
  const study::Folder folder{flags.folder.empty() ? fs::path(flags.study).stem()
                                                  : fs::path(flags.folder)};
  Progress bar("making the study");
  study::make_study(flags.study, flags.recordings, folder, console_feedback(),
                    [&](double fraction) { bar.update(fraction); });
  say(fmt::format("give listeners '{}' and nothing else; they open index.html",
                  folder.site().string()));
  say(fmt::format("put their files in '{}', then run 'thrum study analyze'",
                  folder.answers().string()));
  return 0;
}

int analyze(const AnalyzeFlags& flags) {
  const auto complain = [](const std::string& message) { warn(printable(message)); };
  for (const study::Analysis& analysis :
       study::analyze({flags.folder}, {flags.answers, !flags.no_screening, complain})) {
    for (const std::string& line : analysis.summary) fmt::print("{}\n", printable(line));
    std::fflush(stdout);
    say(fmt::format("wrote index.html, statistics.csv, answers.csv and listeners.csv to '{}'",
                    analysis.folder.string()));
  }
  return 0;
}

}  // namespace

void study_make_command(Command& command) {
  auto& flags = command.storage<MakeFlags>();
  command.describe("Builds a blind listening test as a web page.",
                   "Listeners get DIR/public alone: the rest of DIR tells which sound is which. "
                   "Making a study again keeps its answers and their keys.");
  command.text("STUDY", "", flags.study, "The study file.").required();
  command.text("-o,--output", "DIR", flags.folder, "The study's folder (default STUDY-STEM).");
  command.text("--recordings", "DIR", flags.recordings,
               "Where its recordings are (default: where the study says, or beside it).");
  command.action([&flags] { return make(flags); });
}

void study_analyze_command(Command& command) {
  auto& flags = command.storage<AnalyzeFlags>();
  command.describe(
      "Turns a listening test's answers into a report.",
      "It writes a page and CSV files to DIR/report. A damaged or repeated answer file "
      "is named and left out.");
  command.text("DIR", "", flags.folder, "The folder that 'study make' wrote.").required();
  command.texts("ANSWERS", "", flags.answers,
                "Answer files or folders, beside those in DIR/answers.");
  command.flag("--no-screening", flags.no_screening,
               "Keep the listeners and pages that fail the screening rules.");
  command.action([&flags] { return analyze(flags); });
}

}  // namespace thrum::cli
