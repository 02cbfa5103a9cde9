// A folder that holds anything stays, so only the unused ones are removed.
#include "base/files/output_folder.h"

#include <fmt/core.h>

#include "base/error.h"
#include "base/os/file.h"

namespace thrum {

namespace fs = std::filesystem;

OutputFolders::~OutputFolders() {
  for (const fs::path& folder : made_) os::remove_folder(folder.string());
}

void OutputFolders::make(const fs::path& path) {
  std::error_code error;
  fs::path so_far = path.root_path();  // a drive or a server cannot be made
  for (const fs::path& part : path.relative_path()) {
    so_far /= part;
    if (fs::create_directory(so_far, error)) made_.insert(made_.begin(), so_far);
    if (!error) continue;
    throw Error(fmt::format("cannot make the folder '{}': {}", path.string(), error.message()));
  }
}

}  // namespace thrum
