#include "editor/document/library_files.h"

#include "runtime/installation.h"

namespace thrum::editor {

std::string library_name(const std::string& file) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::path real = fs::weakly_canonical(fs::absolute(file, error), error);
  for (const fs::path& folder : patch_folders()) {
    if (!folder.generic_string().ends_with("thrum/patches")) continue;
    fs::path name = real.lexically_relative(fs::weakly_canonical(folder, error));
    if (name.empty() || *name.begin() == "..") continue;
    if (name.extension() == ".yaml") name.replace_extension();
    return name.generic_string();
  }
  return "";
}

}  // namespace thrum::editor
