// thrum compare
#include <fmt/core.h>

#include <array>

#include "analysis/compare/comparison_report.h"
#include "analysis/compare/npy.h"
#include "analysis/recordings/read_recordings.h"
#include "base/files/files.h"
#include "base/files/protected_files.h"
#include "base/files/staged_file.h"
#include "base/text.h"
#include "cli/framework/command.h"
#include "cli/framework/console.h"

namespace thrum::cli {
namespace {

struct SideFlags {
  std::string input;
  std::string embeddings;
  std::string probabilities;

  bool is_table() const { return lower_case(input).ends_with(".npy"); }
};

struct Flags {
  SideFlags a;
  SideFlags b;
  bool json = false;
  std::string plot;
};

void check_usage(const Flags& flags) {
  if (flags.a.is_table() != flags.b.is_table()) {
    throw UsageError("A and B must both be sounds, or both be .npy files of embeddings");
  }
  if (flags.a.is_table() && !(flags.a.embeddings.empty() && flags.b.embeddings.empty())) {
    throw UsageError("A and B are embeddings already; drop --embeddings-a and --embeddings-b");
  }
  if (flags.a.embeddings.empty() != flags.b.embeddings.empty()) {
    throw UsageError("give both --embeddings-a and --embeddings-b, from one model");
  }
}

std::optional<NamedVectors> read_table(const std::string& path) {
  if (path.empty()) return {};
  return NamedVectors{path, decode_npy(read_file(path), path)};
}

void read_tables(const SideFlags& flags, SoundSet& set) {
  set.embeddings = read_table(flags.is_table() ? flags.input : flags.embeddings);
  set.probabilities = read_table(flags.probabilities);
}

ComparedSets read_sounds(const std::string& a, const std::string& b) {
  const std::vector<Recording> of_a = read_recordings({&a, 1}, console_feedback());
  return prepare_sets(a, of_a, b, read_recordings({&b, 1}, console_feedback()));
}

Comparison measure(const Flags& flags) {
  ComparedSets sets{{flags.a.input, {}}, {flags.b.input, {}}};
  if (!flags.a.is_table()) sets = read_sounds(flags.a.input, flags.b.input);
  read_tables(flags.a, sets.a);
  read_tables(flags.b, sets.b);
  Progress bar("comparing");
  sets.poll = [&] { bar.update({}); };
  return compare(sets);
}

std::vector<std::string> files_read(const Flags& flags) {
  std::vector<std::string> files = gather_audio_files(std::array{flags.a.input, flags.b.input});
  for (const std::string& table :
       {flags.a.embeddings, flags.b.embeddings, flags.a.probabilities, flags.b.probabilities}) {
    if (!table.empty()) files.push_back(table);
  }
  return files;
}

int run(const Flags& flags) {
  check_usage(flags);
  std::optional<StagedFile> picture;
  if (!flags.plot.empty()) {
    refuse_to_overwrite(flags.plot, files_read(flags));
    picture.emplace(flags.plot);
  }
  const Comparison comparison = measure(flags);
  if (picture) {
    picture->write(comparison_png(comparison));
    picture->commit();
  }
  for (const std::string& note : comparison.notes) say(note);
  for (const std::string& warning : comparison.warnings) warn(warning);
  fmt::print("{}", flags.json ? comparison_json(comparison) : comparison_text(comparison));
  return 0;
}

}  // namespace

void compare_command(Command& command) {
  auto& flags = command.storage<Flags>();
  command.describe("Measures how alike two sounds, or two sets of sounds, are.",
                   "Sounds are mixed down to mono and compared at the rate of B. Figures from "
                   "different embeddings do not compare.");
  command
      .text("A", "", flags.a.input,
            "The sound to judge: an audio file, a folder, or a .npy file of embeddings.")
      .required();
  command.text("B", "", flags.b.input, "The reference, likewise.").required();
  command.flag("--json", flags.json, "Print JSON, with the values of every band and sound.");
  command.text("--plot", "PNG", flags.plot,
               "Draw the bands, the embeddings' principal components and the knocking features.");
  command.text("--embeddings-a", "NPY", flags.a.embeddings,
               "An outside model's embeddings of A, one to a row (default: the built-in ones).");
  command.text("--embeddings-b", "NPY", flags.b.embeddings, "The same model's embeddings of B.");
  command.text(
      "--probabilities-a", "NPY", flags.a.probabilities,
      "A classifier's probabilities for A, a row for each sound: gives its Inception Score.");
  command.text("--probabilities-b", "NPY", flags.b.probabilities, "The same for B.");
  command.action([&flags] { return run(flags); });
}

}  // namespace thrum::cli
