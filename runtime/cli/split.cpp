// thrum split
#include <fmt/core.h>

#include <filesystem>

#include "analysis/fit/events.h"
#include "analysis/fit/yaml_text.h"
#include "nodes/assets/audio_reader.h"
#include "nodes/assets/audio_writer.h"
#include "runtime/cli/command.h"
#include "runtime/cli/console.h"
#include "runtime/cli/interrupt.h"
#include "runtime/cli/output_folder.h"
#include "runtime/cli/protected_files.h"
#include "runtime/offline/batch.h"

namespace thrum::cli {
namespace {

namespace fs = std::filesystem;

struct Flags {
  std::string audio;
  std::string folder;
  SplitOptions options;
};

int run(const Flags& flags) {
  const Recording recording{flags.audio, read_audio(flags.audio)};
  const std::vector<SoundEvent> events = find_events(recording, flags.options);
  if (events.empty()) {
    throw Error(
        fmt::format("found no onsets in '{}'; a lower --rise finds softer ones", flags.audio));
  }
  const std::string stem = fs::path(flags.audio).stem();
  const fs::path folder = flags.folder.empty() ? stem : flags.folder;
  const auto path_of = [&](std::size_t i) -> std::string {
    return folder / (take_name(stem, static_cast<int>(i + 1)) + ".wav");
  };
  for (std::size_t i = 0; i < events.size(); ++i) refuse_to_overwrite(path_of(i), {flags.audio});
  OutputFolders folders;
  folders.make(folder);

  const double rate = recording.audio.rate;
  for (std::size_t i = 0; i < events.size(); ++i) {
    throw_if_interrupted();
    StagedFile file(path_of(i));
    write_audio(file, cut_event(recording.audio, events[i]));
    file.commit();
    fmt::print("{:.4f}\t{:.4f}\t{}\n", events[i].begin / rate, events[i].end / rate,
               printable(file.path()));
  }
  std::fflush(stdout);
  if (std::error_code unknown; fs::exists(path_of(events.size()), unknown)) {
    warn(fmt::format("'{}' and any after it are left from before", path_of(events.size())));
  }
  say(fmt::format("wrote {} event{} to {}", events.size(), events.size() == 1 ? "" : "s",
                  folder.string()));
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
