// thrum match
#include "analysis/match/match.h"

#include "analysis/fit/methods.h"
#include "cli/fit/fit.h"
#include "cli/framework/command.h"

namespace thrum::cli {

void match_command(Command& command) {
  command.describe(
      "Searches a patch's inputs, or the whole library, for the sound closest to a recording.",
      "The result is a small patch that plays the best match, and holds none of the recording. "
      "The same seed gives the same result, unless --time cuts the search short.");
  auto& flags = command.storage<FitFlags>();
  auto& options = command.storage<MatchOptions>();
  command
      .option(
          "TARGET", "", [&flags](const std::string& path) { flags.inputs = {path}; },
          "The recording to match.")
      .required();
  command.text("-o,--output", "PATCH", flags.output,
               "The patch to write (default TARGET-STEM.yaml).");
  command.texts("--patch", "PATCH", options.patches,
                "A file or a library patch to search (default: the whole library).");
  command.texts("--free", "NODE.PARAM", options.freed,
                "Searches this parameter of the one --patch too: within a factor of 4, or as "
                "NODE.PARAM=LOW:HIGH within that range.");
  command.quantity("--effort", "FACTOR", options.effort, Unit::kNone, {0.01, 100},
                   "Scales the number of settings that are tried (default 1).");
  command.quantity("--time", "TIME", options.time_seconds, Unit::kSeconds, {0.1, 86400},
                   "The longest that the search may take.");
  command.seed(options.seed, "Picks the search's random draws (default 0).");
  command.integer("--jobs", "N", options.jobs, {1, 4096},
                  "How many threads search (default: one for each core).");
  command.text("--candidates", "DIR", options.candidates_folder,
               "Also write the best few into this folder, and list them in candidates.json.");
  declare_excerpt(command, flags.excerpt);

  const Fitter fitter = [&options](std::span<const Recording> recordings,
                                   const std::string& patch_path, const FitProgress& progress) {
    if (recordings.size() != 1) throw Error("match takes one recording, not a folder of them");
    options.patch_path = patch_path;
    return match_recording(recordings[0], options, progress);
  };
  command.action([&flags, fitter] { return run_fit(flags, fitter, "matching"); });
}

}  // namespace thrum::cli
