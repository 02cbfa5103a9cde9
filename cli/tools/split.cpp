// thrum split
#include <fmt/core.h>

#include <filesystem>

#include "analysis/recordings/split.h"
#include "base/text.h"
#include "cli/framework/command.h"
#include "cli/framework/console.h"

namespace thrum::cli {
namespace {

namespace fs = std::filesystem;

struct Flags {
  std::string audio;
  std::string folder;
  SplitOptions options;
};

int run(const Flags& flags) {
  const std::string folder =
      flags.folder.empty() ? fs::path(flags.audio).stem().string() : flags.folder;
  const std::vector<SplitFile> files =
      split_file(flags.audio, folder, flags.options, console_feedback());
  for (const SplitFile& file : files) {
    fmt::print("{:.4f}\t{:.4f}\t{}\n", file.start_seconds, file.end_seconds, printable(file.path));
  }
  std::fflush(stdout);
  say(fmt::format("wrote {} to {}", plural(files.size(), "event"), folder));
  return 0;
}

}  // namespace

void split_command(Command& command) {
  auto& flags = command.storage<Flags>();
  command.describe("Cuts a continuous recording into one file for each hit.",
                   "It prints each event's start and end in seconds, and its file.");
  command.text("AUDIO", "", flags.audio, "The recording.").required();
  command.text("-o,--output", "DIR", flags.folder,
               "The folder that receives AUDIO-STEM_001.wav onward (default AUDIO-STEM).");
  command.quantity("--rise", "LEVEL", flags.options.rise, Unit::kGain, {1.1, 1000},
                   "The least leap in level that starts an event (default 10 dB).");
  command.quantity("--floor", "LEVEL", flags.options.floor, Unit::kGain, {0.001, 1},
                   "Pass over hits weaker than this, against the loudest (default -30 dB).");
  command.quantity("--min-gap", "TIME", flags.options.min_gap_seconds, Unit::kSeconds, {0.01, 60},
                   "A hit this soon after another belongs to it (default 90 ms).");
  command.action([&flags] { return run(flags); });
}

}  // namespace thrum::cli
