// No path is compiled in: the dynamic loader says which file this code came from.
#include "runtime/installation.h"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "base/error.h"
#include "base/os/file.h"
#include "base/os/process.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

// The deepest binary is PREFIX/lib/pd/extra/thrum~/thrum~.pd_linux.
constexpr int kMaxLevels = 5;
// Every prefix has it.
constexpr const char* kLibrary = "share/thrum/patches";
constexpr const char* kSystemData =
    os::kPathListSeparator == ':' ? "/usr/local/share:/usr/share" : "";

os::FileKind kind_of(const fs::path& path) { return os::status(path.string()).kind; }

std::vector<fs::path> listed_in(const char* variable, const char* otherwise) {
  const std::string value = os::environment(variable);
  std::istringstream list(value.empty() ? otherwise : value);
  std::vector<fs::path> folders;
  for (std::string folder; std::getline(list, folder, os::kPathListSeparator);) {
    if (!folder.empty()) folders.emplace_back(folder);
  }
  return folders;
}

}  // namespace

std::optional<fs::path> find_installed(const std::string& relative) {
  fs::path folder = os::own_binary();
  for (int level = 0; level < kMaxLevels && folder.has_relative_path(); ++level) {
    folder = folder.parent_path();
    if (kind_of(folder / kLibrary) != os::FileKind::kFolder) continue;
    // What lies further up is not this installation's.
    if (kind_of(folder / relative) == os::FileKind::kMissing) break;
    return folder / relative;
  }
  return std::nullopt;
}

std::string sibling_program(const std::string& name) {
  return fs::path(os::own_binary()).replace_filename(name + os::kProgramSuffix).string();
}

std::vector<fs::path> patch_folders() {
  std::vector<fs::path> folders = listed_in("THRUM_PATH", "");
  if (const auto own = find_installed(kLibrary)) folders.push_back(*own);
  for (const fs::path& data : listed_in("XDG_DATA_DIRS", kSystemData)) {
    folders.push_back(data / "thrum/patches");
  }
  return folders;
}

std::vector<std::string> library_patch_names() {
  std::vector<std::string> names;
  const auto add = [&](const std::string& name) {
    if (name.ends_with(".yaml")) names.push_back(name.substr(0, name.rfind('.')));
  };
  for (const fs::path& folder : patch_folders()) {
    for (const std::string& name : os::list_folder(folder.string())) {
      add(name);
      for (const std::string& inner : os::list_folder((folder / name).string())) {
        add(fmt::format("{}/{}", name, inner));
      }
    }
  }
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

std::string find_patch(const std::string& name) {
  const os::FileStatus here = os::status(name);
  const bool is_here = here.exists() && here.kind != os::FileKind::kFolder;
  if (is_here || name.empty() || fs::path(name).has_root_path() || name.starts_with('.'))
    return name;
  for (const fs::path& folder : patch_folders()) {
    for (const char* extension : {"", ".yaml"}) {
      const fs::path path = folder / (name + extension);
      if (kind_of(path) == os::FileKind::kRegular) return path.generic_string();
    }
  }
  // Only a name like the library's can have been meant for it.
  if (fs::path(name).has_extension() || here.exists()) return name;
  const std::vector<std::string> names = library_patch_names();
  const auto whole = std::ranges::find_if(
      names, [&](const std::string& other) { return other.ends_with('/' + name); });
  const std::string hint = suggest(whole != names.end() ? *whole : name, names);
  if (hint.empty()) return name;
  throw Error(fmt::format("'{}' is neither a file nor in the patch library{}", name, hint));
}

}  // namespace thrum
