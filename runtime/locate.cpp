#include "runtime/locate.h"

#include <filesystem>

#include "base/files/files.h"
#include "base/files/near_names.h"
#include "base/os/file.h"
#include "base/text.h"
#include "runtime/installation.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

bool is_file(const std::string& path) {
  const os::FileStatus status = os::status(path);
  return status.exists() && status.kind != os::FileKind::kFolder;
}

}  // namespace

std::string locate_file(const std::string& patch_path, const std::string& name, bool is_patch) {
  std::string path = resolve_path(patch_path, name);
  if (is_file(path)) return path;
  const std::vector<std::string> similar = near_names(path);
  if (similar.size() == 1 && is_file(similar[0])) return similar[0];
  if (!is_patch || name.starts_with('.') || fs::path(name).has_root_path()) return path;
  for (const fs::path& folder : patch_folders()) {
    for (const char* extension : {"", ".yaml"}) {
      std::string listed = resolve_path((folder / "patch").string(), name + extension);
      if (is_file(listed)) return listed;
    }
  }
  return path;
}

std::string locate_or_suggest(const std::string& patch_path, const std::string& name,
                              bool is_patch) {
  std::string path = locate_file(patch_path, name, is_patch);
  if (is_patch && !is_file(path)) find_patch(name);  // for its error
  return path;
}

bool has_patch_extension(const std::string& path) {
  const std::string name = lower_case(path);
  return name.ends_with(".yaml") || name.ends_with(".yml");
}

}  // namespace thrum
