// thrum compare
#include <fmt/core.h>

#include "analysis/compare/compare_files.h"
#include "analysis/compare/comparison_report.h"
#include "cli/framework/command.h"
#include "cli/framework/console.h"

namespace thrum::cli {
namespace {

struct Flags : CompareOptions {
  bool json = false;
};

int run(const Flags& flags) {
  std::optional<Progress> bar(std::in_place, "comparing");
  const Comparison comparison = compare_files(flags, {say, warn, [&] { bar->update({}); }});
  bar.reset();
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
  command.text("--classifier", "MODEL", flags.classifier,
               "A model from 'thrum train classifier': gives the distances on its embedding, and "
               "the Inception Scores.");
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
