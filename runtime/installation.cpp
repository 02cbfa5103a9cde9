// No path is compiled in: the dynamic loader says which file this code came from.
#include "runtime/installation.h"

#include <dlfcn.h>
#include <fmt/core.h>
#include <link.h>

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "base/error.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

// The deepest binary is PREFIX/lib/pd/extra/thrum~/thrum~.pd_linux.
constexpr int kMaxLevels = 5;
// Every prefix has it.
constexpr const char* kLibrary = "share/thrum/patches";

fs::path own_binary() {
  Dl_info info{};
  link_map* module = nullptr;
  dladdr1(&kMaxLevels, &info, reinterpret_cast<void**>(&module), RTLD_DL_LINKMAP);
  const bool is_library = module != nullptr && module->l_name[0] != '\0';
  std::error_code ignored;
  return fs::canonical(is_library ? module->l_name : "/proc/self/exe", ignored);
}

std::vector<fs::path> listed_in(const char* variable, const char* otherwise) {
  const char* value = std::getenv(variable);
  std::istringstream list(value != nullptr && *value != '\0' ? value : otherwise);
  std::vector<fs::path> folders;
  for (std::string folder; std::getline(list, folder, ':');) {
    if (!folder.empty()) folders.emplace_back(folder);
  }
  return folders;
}

// Those in `folders` and their subfolders, as "impacts/glass".
std::vector<std::string> patch_names(const std::vector<fs::path>& folders) {
  std::vector<std::string> names;
  for (const fs::path& folder : folders) {
    std::error_code error;
    for (fs::recursive_directory_iterator file(folder, error), end; file != end && !error;
         file.increment(error)) {
      if (file.depth() > 0) file.disable_recursion_pending();
      if (file->path().extension() != ".yaml") continue;
      names.push_back(file->path().lexically_relative(folder).replace_extension());
    }
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace

std::optional<fs::path> find_installed(const std::string& relative) {
  fs::path folder = own_binary();
  std::error_code ignored;
  for (int level = 0; level < kMaxLevels && folder.has_relative_path(); ++level) {
    folder = folder.parent_path();
    if (!fs::is_directory(folder / kLibrary, ignored)) continue;
    // What lies further up is not this installation's.
    return fs::exists(folder / relative, ignored) ? std::optional(folder / relative) : std::nullopt;
  }
  return std::nullopt;
}

std::vector<fs::path> patch_folders() {
  std::vector<fs::path> folders = listed_in("THRUM_PATH", "");
  if (const auto own = find_installed(kLibrary)) folders.push_back(*own);
  for (const fs::path& data : listed_in("XDG_DATA_DIRS", "/usr/local/share:/usr/share")) {
    folders.push_back(data / "thrum/patches");
  }
  return folders;
}

std::string find_patch(const std::string& name) {
  std::error_code ignored;
  const bool is_here = fs::exists(name, ignored) && !fs::is_directory(name, ignored);
  if (is_here || name.empty() || name.starts_with('/') || name.starts_with('.')) return name;
  const std::vector<fs::path> folders = patch_folders();
  for (const fs::path& folder : folders) {
    for (const char* extension : {"", ".yaml"}) {
      const fs::path path = folder / (name + extension);
      if (fs::is_regular_file(path, ignored)) return path;
    }
  }
  // Only a name like the library's can have been meant for it.
  if (fs::path(name).has_extension() || fs::exists(name, ignored)) return name;
  const std::vector<std::string> names = patch_names(folders);
  const auto whole = std::ranges::find_if(
      names, [&](const std::string& other) { return other.ends_with('/' + name); });
  const std::string hint = suggest(whole != names.end() ? *whole : name, names);
  if (hint.empty()) return name;
  throw Error(fmt::format("'{}' is neither a file nor in the patch library{}", name, hint));
}

}  // namespace thrum
