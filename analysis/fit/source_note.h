// A render is named after its patch, and a fitted patch after its recording. A comment in the patch
// tells the render which file it must not take the place of.
#pragma once

#include <optional>
#include <span>
#include <string>

namespace thrum {

// The comment for the end of the patch. It is empty unless one of `sources` has the patch's stem,
// and lies beside it or in the current folder.
std::string source_note(const std::string& patch_path, std::span<const std::string> sources);

// The path of the recording that the patch's comment names. Throws Error if it cannot be read.
std::optional<std::string> noted_source(const std::string& patch_path);

}  // namespace thrum
