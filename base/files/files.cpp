#include "base/files/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "base/error.h"
#include "base/files/near_names.h"
#include "base/limits.h"

namespace thrum {
namespace {

struct OpenFile {
  // Without O_NONBLOCK, opening a pipe would wait for a writer.
  explicit OpenFile(const std::string& path)
      : handle(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)) {}
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() {
    if (handle >= 0) close(handle);
  }

  int handle;
};

}  // namespace

std::string read_file(const std::string& path) {
  const auto failure = [&](const std::string& cause) {
    return Error(fmt::format("cannot read '{}': {}{}", path, cause, suggest_near_names(path)));
  };
  const OpenFile file(path);
  struct stat status {};
  if (file.handle < 0 || fstat(file.handle, &status) != 0) {
    throw failure(std::generic_category().message(errno));
  }
  if (S_ISDIR(status.st_mode)) throw failure("it is a folder");
  if (!S_ISREG(status.st_mode)) throw failure("it is a device or a pipe, not a file");
  if (static_cast<std::size_t>(status.st_size) > kMaxFileBytes) {
    throw failure(fmt::format("it is larger than {} MB", kMaxFileBytes >> 20));
  }

  std::string bytes(status.st_size, '\0');
  std::size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t count = read(file.handle, bytes.data() + done, bytes.size() - done);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) throw failure(std::generic_category().message(errno));
    done += std::max<ssize_t>(count, 0);
  }
  bytes.resize(done);
  return bytes;
}

std::string resolve_path(const std::string& patch_path, std::string name) {
  std::ranges::replace(name, '\\', '/');
  const std::filesystem::path path = std::filesystem::path(patch_path).parent_path() / name;
  // Where a folder is a link, "link/../x" is not "x"; tidy the path only if that is harmless.
  const std::filesystem::path tidy = path.lexically_normal();
  std::error_code ignored;
  const bool differs = tidy != path && std::filesystem::exists(path, ignored) &&
                       !std::filesystem::equivalent(path, tidy, ignored);
  return differs ? path.string() : tidy.string();
}

}  // namespace thrum
