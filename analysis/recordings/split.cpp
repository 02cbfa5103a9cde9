#include "analysis/recordings/split.h"

#include <fmt/core.h>

#include <filesystem>

#include "base/audio/audio_reader.h"
#include "base/audio/audio_writer.h"
#include "base/error.h"
#include "base/files/output_folder.h"
#include "base/files/protected_files.h"
#include "runtime/offline/batch.h"

namespace thrum {

namespace fs = std::filesystem;

std::vector<SplitFile> split_file(const std::string& path, const std::string& folder,
                                  const SplitOptions& options, const Feedback& feedback) {
  const Recording recording{path, read_audio(path)};
  const std::vector<SoundEvent> events = find_events(recording, options);
  if (events.empty()) {
    throw Error(fmt::format("found no onsets in '{}'; a lower --rise finds softer ones", path));
  }
  const std::string stem = fs::path(path).stem().string();
  const auto path_of = [&](std::size_t i) -> std::string {
    return (fs::path(folder) / (take_name(stem, static_cast<int>(i + 1)) + ".wav")).string();
  };
  for (std::size_t i = 0; i < events.size(); ++i) refuse_to_overwrite(path_of(i), {path});
  OutputFolders folders;
  folders.make(folder);

  std::vector<SplitFile> files;
  const double rate = recording.audio.rate;
  for (std::size_t i = 0; i < events.size(); ++i) {
    feedback.poll();
    StagedFile file(path_of(i));
    write_audio(file, cut_event(recording.audio, events[i]));
    file.commit();
    files.push_back({file.path(), events[i].begin / rate, events[i].end / rate});
  }
  if (std::error_code unknown; fs::exists(path_of(events.size()), unknown)) {
    feedback.warn(
        fmt::format("'{}' and any after it are left from before", path_of(events.size())));
  }
  return files;
}

}  // namespace thrum
