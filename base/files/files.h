// Where a patch and the files that it names come from.
#pragma once

#include <functional>
#include <string>

namespace thrum {

// Returns a file's bytes, or throws Error.
using FileReader = std::function<std::string(const std::string& path)>;

// Reads a regular file of at most kMaxFileBytes; folders, devices and pipes are refused.
std::string read_file(const std::string& path);

// The path of the file that the patch at `patch_path` calls `name`. Backslashes count as slashes.
std::string resolve_path(const std::string& patch_path, std::string name);

}  // namespace thrum
