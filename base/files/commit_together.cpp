// Waiting for the disk is the one slow step of a commit, and the last that finds it full.
#include "base/files/commit_together.h"
#include "base/files/writing.h"
#include "base/os/file.h"

namespace thrum {

void commit_together(std::span<StagedFile> files) {
  for (const StagedFile& file : files) {
    if (!os::status(file.path()).exists()) continue;
    while_writing(file.path(), [&] { os::sync(file.descriptor()); });
  }
  for (StagedFile& file : files) file.commit();
}

}  // namespace thrum
