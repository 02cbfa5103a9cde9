#include "analysis/recordings/read_recordings.h"

#include "base/audio/audio_reader.h"
#include "base/error.h"

namespace thrum {

std::vector<Recording> read_recordings(std::span<const std::string> inputs,
                                       const Feedback& feedback) {
  std::vector<Recording> recordings;
  for (const std::string& input : inputs) {
    const std::vector<std::string> files = gather_audio_files({&input, 1});
    std::vector<std::string> failures;
    for (const std::string& file : files) {
      feedback.poll();
      try {
        recordings.push_back({file, read_audio(file), file != input});
      } catch (const Error& error) {
        failures.emplace_back(error.what());
      }
    }
    if (failures.size() == files.size()) throw Error(failures[0]);
    for (const std::string& failure : failures) feedback.warn(failure + "; it is left out");
  }
  return recordings;
}

}  // namespace thrum
