// What the exports of all plug-in formats share. Everything throws Error.
#pragma once

#include <string>

#include "runtime/export/files.h"

namespace thrum {

// The patch's file name, without its extension.
std::string stem_of(const Gathered& gathered);
std::string plugin_name(const Gathered& gathered);

// The stem in ASCII, `separator`, and a hash of the contents, so that no two patches share one.
std::string unique_name(const Gathered& gathered, char separator);

// `output` itself if it has the format's extension, and else STEM.EXTENSION in that folder.
std::string plugin_path(const std::string& output, const Gathered& gathered,
                        const std::string& extension);

void warn_about_range(const Input& input, Range told, const Feedback& feedback);

// The notices of what is in the binaries for `system`, "linux" or "windows".
std::string licence_notices(const std::string& system);

}  // namespace thrum
