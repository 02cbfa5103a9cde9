// rmdir() fails on a folder that holds anything, so only the unused ones are removed.
#include "base/files/output_folder.h"

#include <fmt/core.h>
#include <unistd.h>

#include "base/error.h"

namespace thrum {

namespace fs = std::filesystem;

OutputFolders::~OutputFolders() {
  for (const fs::path& folder : made_) rmdir(folder.c_str());
}

void OutputFolders::make(const fs::path& path) {
  std::error_code error;
  fs::path so_far;
  for (const fs::path& part : path) {
    so_far /= part;
    if (fs::create_directory(so_far, error)) made_.insert(made_.begin(), so_far);
    if (!error) continue;
    throw Error(fmt::format("cannot make the folder '{}': {}", path.string(), error.message()));
  }
}

}  // namespace thrum
