// Compares what the system says of each file with what it said when the file was read.
#include "runtime/devices/file_watcher.h"

#include <algorithm>

namespace thrum {

FileReader FileWatcher::start_reading() {
  read_.clear();
  seen_.clear();
  return [this](const std::string& path) {
    // Stamped first, so that a write during the read counts as a change.
    read_.try_emplace(path, os::status(path));
    return read_file(path);
  };
}

bool FileWatcher::changed() const { return look() != read_; }

bool FileWatcher::saved(Clock::time_point now) {
  if (Stamps stamps = look(); stamps != seen_) {
    seen_ = std::move(stamps);
    seen_since_ = now;
  }
  const bool emptied = std::ranges::any_of(seen_, [&](const auto& file) {
    return file.second.size == 0 && file.second != read_.at(file.first);
  });
  return seen_ != read_ && now - seen_since_ >= (emptied ? kSettleEmpty : kSettle);
}

FileWatcher::Stamps FileWatcher::look() const {
  Stamps stamps = read_;
  for (auto& [path, value] : stamps) value = os::status(path);
  return stamps;
}

}  // namespace thrum
