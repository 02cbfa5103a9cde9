// Tells when any of the files that a patch is made of has been saved.
//
// It polls by name. That follows editors that save by renaming, links, files and folders that do
// not exist yet and network mounts, none of which a watch on an inode does.
#pragma once

#include <chrono>
#include <map>
#include <string>

#include "base/files/files.h"
#include "base/os/file.h"

namespace thrum {

class FileWatcher {
 public:
  using Clock = std::chrono::steady_clock;

  // How long the files must stay as they are before a save counts as finished.
  static constexpr std::chrono::milliseconds kSettle{50};
  // The same for a file that is empty or missing, as it is in the middle of most saves.
  static constexpr std::chrono::milliseconds kSettleEmpty{500};

  // Forgets all files, and returns a reader for CompileOptions that watches each file it is asked
  // for, whether or not that can be read. The reader must not outlive this.
  FileReader start_reading();

  // Whether a file differs from what was read.
  bool changed() const;
  // Whether one differs and the writing has stopped. Call it every few hundredths of a second.
  bool saved(Clock::time_point now = Clock::now());

 private:
  using Stamps = std::map<std::string, os::FileStatus>;

  Stamps look() const;

  Stamps read_;
  Stamps seen_;
  Clock::time_point seen_since_;
};

}  // namespace thrum
