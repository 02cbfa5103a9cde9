// The edits that carry boxes between files: copying, pasting, grouping and moving a whole patch.
#pragma once

#include <string>
#include <vector>

#include "editor/document/draft.h"

namespace thrum::editor {

// How the patch at `patch_path` names a file: by a relative path.
std::string name_from(const std::string& patch_path, const std::string& file);
// Likewise for a sub-patch, but one of the library's by its name there, which holds on any machine.
std::string patch_name_from(const std::string& patch_path, const std::string& file);

// Renames the draft's files so that they are found from `new_path`. Absolute names stay.
void rebase_files(Draft& draft, const std::string& new_path);

// The inputs and nodes among `ids`, as YAML with the sections of a patch. Files get absolute paths.
std::string copy_boxes(Draft& draft, const std::vector<std::string>& ids,
                       const Positions& positions);

// Adds the inputs and nodes of an excerpt, of a whole patch or of bare node lines, under free
// names, and says where they go for their top left corner to be `at`. Wires from elsewhere stay if
// their sources exist here.
Positions paste_boxes(Draft& draft, const std::string& text, Point at);

struct Group {
  std::string node;  // that plays the sub-patch
  std::string text;  // for the caller to write
};

// Replaces the nodes among `ids` by a sub-patch, which is to be stored at `path`.
Group group_boxes(Draft& draft, const std::vector<std::string>& ids, const std::string& path,
                  const Positions& positions);

}  // namespace thrum::editor
