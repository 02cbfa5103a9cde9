// Most edits change one box. Rewriting only its lines spares two readings of the whole patch, which
// on a large one are most of the time before the edit is heard.
#pragma once

#include <optional>
#include <string>

#include "base/yaml/edit/rewrite.h"

namespace thrum::editor {

// What rewrite() would give. None unless one entry of one section differs, and the text is plain
// enough for that entry to be read by itself.
std::optional<ParsedText> rewrite_entry(const ParsedText& old, const Yaml& wanted,
                                        const std::string& path);

}  // namespace thrum::editor
