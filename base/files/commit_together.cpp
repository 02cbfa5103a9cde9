// Waiting for the disk is the one slow step of a commit, and the last that finds it full.
#include "base/files/commit_together.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "base/error.h"

namespace thrum {

void commit_together(std::span<StagedFile> files) {
  for (const StagedFile& file : files) {
    const bool replaces = access(file.path().c_str(), F_OK) == 0;
    if (!replaces || fsync(file.descriptor()) == 0 || errno == EINVAL) continue;
    throw Error(
        fmt::format("cannot write '{}': {}", file.path(), std::generic_category().message(errno)));
  }
  for (StagedFile& file : files) file.commit();
}

}  // namespace thrum
