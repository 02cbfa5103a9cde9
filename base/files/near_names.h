// Names of files that differ only in case or Unicode form. Windows and macOS take them for one
// name, and macOS may store "é" as an "e" and an accent.
#pragma once

#include <string>
#include <vector>

namespace thrum {

// The existing paths that `path` names if case and form are ignored, in folders' names too. Sorted.
std::vector<std::string> near_names(const std::string& path);

// The end of a message about a file that cannot be read: "; did you mean 'Door.WAV'?" if it is
// missing and has near names, else nothing.
std::string suggest_near_names(const std::string& path);

}  // namespace thrum
