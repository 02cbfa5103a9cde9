// Puts several staged files in place as nearly at once as the file system allows.
#pragma once

#include <span>

#include "base/files/staged_file.h"

namespace thrum {

// Commits each in order, but only once all that replace a file are on the disk. Throws Error.
void commit_together(std::span<StagedFile> files);

}  // namespace thrum
