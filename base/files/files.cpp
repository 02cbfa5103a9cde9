#include "base/files/files.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "base/error.h"
#include "base/files/near_names.h"
#include "base/limits.h"
#include "base/os/file.h"

namespace thrum {

std::string read_file(const std::string& path) {
  try {
    const os::Descriptor file = os::open_to_read(path);
    const os::FileStatus status = os::status(file.get());
    if (status.kind == os::FileKind::kFolder) throw Error("it is a folder");
    if (status.kind != os::FileKind::kRegular) throw Error("it is a device or a pipe, not a file");
    if (std::cmp_greater(status.size, kMaxFileBytes)) {
      throw Error(fmt::format("it is larger than {} MB", kMaxFileBytes >> 20));
    }
    return os::read_all(file.get());
  } catch (const Error& error) {
    throw Error(
        fmt::format("cannot read '{}': {}{}", path, error.what(), suggest_near_names(path)));
  }
}

std::string resolve_path(const std::string& patch_path, std::string name) {
  std::ranges::replace(name, '\\', '/');
  const std::filesystem::path path = std::filesystem::path(patch_path).parent_path() / name;
  // Where a folder is a link, "link/../x" is not "x"; tidy the path only if that is harmless.
  const std::filesystem::path tidy = path.lexically_normal();
  if (tidy == path) return tidy.generic_string();
  const os::FileStatus given = os::status(path.string());
  const os::FileStatus tidied = os::status(tidy.string());
  const bool differs = given.exists() && (given.volume != tidied.volume || given.id != tidied.id);
  return differs ? path.generic_string() : tidy.generic_string();
}

}  // namespace thrum
