// Makes the folders that a command writes to, and removes them again if nothing is put there.
#pragma once

#include <filesystem>
#include <vector>

namespace thrum {

class OutputFolders {
 public:
  OutputFolders() = default;
  OutputFolders(const OutputFolders&) = delete;
  OutputFolders& operator=(const OutputFolders&) = delete;
  ~OutputFolders();

  // With its parents. Throws Error.
  void make(const std::filesystem::path& path);

 private:
  std::vector<std::filesystem::path> made_;  // deepest first
};

}  // namespace thrum
