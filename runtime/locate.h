// Finds on disk the files that a patch names.
#pragma once

#include <string>

namespace thrum {

// The path of the file that the patch at `patch_path` calls `name`. It is the first of: that very
// file; the only one whose name differs from it just in case or Unicode form; for a sub-patch, the
// library's patch of that name. With none of these, it is the first, for the reader to fail on.
std::string locate_file(const std::string& patch_path, const std::string& name, bool is_patch);

// The same, for CompileOptions::locate. Throws Error for a misspelt name of a library patch.
std::string locate_or_suggest(const std::string& patch_path, const std::string& name,
                              bool is_patch);

// .yaml or .yml, in any case.
bool has_patch_extension(const std::string& path);

}  // namespace thrum
