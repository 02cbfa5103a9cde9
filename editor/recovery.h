// Copies of unsaved work, which outlive a crash.
#pragma once

#include <filesystem>
#include <string>
#include <vector>
#include "base/os/file.h"

namespace thrum::editor {

struct Unsaved {
  std::string path;
  bool has_file = false;
  std::string text;
  std::filesystem::path copy{};  // where it was found
  // The fingerprint of the file that the text was made from; empty if it was not the latest.
  std::string base{};

  bool operator==(const Unsaved&) const = default;
};

// Each running editor holds a lock on a folder of its own. One that is not locked is a crash's.
class Recovery {
 public:
  explicit Recovery(std::filesystem::path home) : home_(std::move(home)) {}
  Recovery(const Recovery&) = delete;
  Recovery& operator=(const Recovery&) = delete;
  // Leaves the copies, so that only keep({}) gives up any work.
  ~Recovery();

  // Replaces this editor's copies. Throws Error.
  void keep(const std::vector<Unsaved>& work);

  // What editors that no longer run have left, newest first.
  std::vector<Unsaved> abandoned() const;
  static void discard(const Unsaved& work);

 private:
  std::filesystem::path home_;
  std::filesystem::path folder_;
  os::Descriptor lock_;
  std::vector<Unsaved> kept_;
};

}  // namespace thrum::editor
