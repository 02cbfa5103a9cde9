// The staged file has no name until commit() where the file system allows that (O_TMPFILE), so
// even SIGKILL leaves nothing behind. Elsewhere it is a hidden file in the same folder.
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>
#include <vector>

#include "base/error.h"
#include "base/os/file.h"
#include "base/os/posix/failure.h"

namespace thrum::os {
namespace {

namespace fs = std::filesystem;

constexpr mode_t kNewFileMode = 0666;  // less the umask

bool write_all(int handle, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(handle, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes.remove_prefix(count);
  }
  return true;
}

fs::path folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

// Links such as /proc/self/fd/1, behind /dev/stdout, stand for an open file and not for a name.
bool names_open_file(const fs::path& link) {
  std::error_code ignored;
  return fs::canonical(folder_of(link), ignored).string().starts_with("/proc/");
}

// Where a link leads, even if nothing is there yet: the link stays, and its target is written.
fs::path follow_links(fs::path path) {
  std::error_code error;
  while (fs::is_symlink(path, error) && !names_open_file(path)) {
    const fs::path target = fs::read_symlink(path, error);
    if (error) break;
    path = folder_of(path) / target;
  }
  return path;
}

}  // namespace

struct Replacement::State {
  std::string path;
  fs::path target;
  Descriptor file;
  std::string hidden_name;  // while the staged file has one
  bool replaces = false;
  bool is_stream = false;  // a device or a pipe, which is sent the bytes and never replaced

  ~State() {
    if (!hidden_name.empty()) unlink(hidden_name.c_str());
  }

  std::string proc_name() const { return fmt::format("/proc/self/fd/{}", file.get()); }

  // Finds a free hidden name in `folder`; `create` makes a file of that name.
  template <class Create>
  void take_hidden_name(const fs::path& folder, Create create) {
    for (int attempt = 0; hidden_name.empty(); ++attempt) {
      const std::string name = folder / fmt::format(".thrum-{}-{}.tmp", getpid(), attempt);
      if (create(name.c_str())) {
        hidden_name = name;
      } else {
        check(errno == EEXIST);
      }
    }
  }

  void open_in(const fs::path& folder) {
#ifdef O_TMPFILE
    file = Descriptor(open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, kNewFileMode));
    if (file.get() >= 0 && access(proc_name().c_str(), F_OK) == 0) return;
    file = Descriptor();
#endif
    take_hidden_name(folder, [&](const char* name) {
      file = Descriptor(open(name, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, kNewFileMode));
      return file.get() >= 0;
    });
  }

  void open_for_stream() {
    is_stream = true;
    struct stat device {};
    struct stat null {};
    if (stat(path.c_str(), &device) == 0 && stat("/dev/null", &null) == 0 &&
        S_ISCHR(device.st_mode) && device.st_rdev == null.st_rdev) {
      file = Descriptor(open("/dev/null", O_RDWR | O_CLOEXEC));
      check(file.get() >= 0);
    } else {
      open_in(fs::temp_directory_path());
    }
  }

  void send_to_stream() const {
    const Descriptor stream(open(path.c_str(), O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC));
    check(stream.get() >= 0);
    std::vector<char> chunk(1 << 16);
    off_t offset = 0;
    while (const ssize_t count = pread(file.get(), chunk.data(), chunk.size(), offset)) {
      check(count > 0 && write_all(stream.get(), {chunk.data(), chunk.data() + count}));
      offset += count;
    }
  }

  void put_in_place() {
    // A power cut must not cost the old file too, and network file systems, which have no
    // O_TMPFILE, report a full disk only now. New local files skip the wait.
    if (replaces || !hidden_name.empty()) sync(file.get());
    if (hidden_name.empty()) {
      const std::string source = proc_name();
      const auto link_as = [&](const char* name) {
        return linkat(AT_FDCWD, source.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
      };
      if (link_as(target.c_str())) return;
      take_hidden_name(folder_of(target), link_as);
    }
    check(rename(hidden_name.c_str(), target.c_str()) == 0);
    hidden_name.clear();
  }
};

Replacement::Replacement(const std::string& path) : state_(std::make_unique<State>()) {
  State& state = *state_;
  state.path = path;
  struct stat old {};
  state.replaces = stat(state.path.c_str(), &old) == 0;
  check(state.replaces || errno == ENOENT);
  if (S_ISDIR(old.st_mode) || state.path.ends_with('/')) throw Error("it is a folder");
  if (S_ISBLK(old.st_mode) || S_ISSOCK(old.st_mode)) throw Error("it is a disk or a socket");
  if (state.replaces) check(access(state.path.c_str(), W_OK) == 0);

  state.target = follow_links(state.path);
  std::error_code ignored;
  if (state.replaces && (!S_ISREG(old.st_mode) || fs::is_symlink(state.target, ignored))) {
    state.open_for_stream();
    return;
  }
  const fs::path folder = folder_of(state.target);
  if (!fs::is_directory(folder, ignored)) {
    throw Error(fmt::format("the folder '{}' does not exist", folder.string()));
  }
  state.open_in(folder);
  if (state.replaces) {
    // As far as we may: only root gives files away, and some file systems have no permissions.
    if (fchown(state.file.get(), old.st_uid, old.st_gid) != 0) {
      [[maybe_unused]] const int result = fchown(state.file.get(), -1, old.st_gid);
    }
    fchmod(state.file.get(), old.st_mode & 0777);
  }
}

Replacement::~Replacement() = default;

int Replacement::descriptor() const { return state_->file.get(); }

void Replacement::commit() {
  if (state_->is_stream) {
    state_->send_to_stream();
  } else {
    state_->put_in_place();
  }
  state_->file = Descriptor();
}

}  // namespace thrum::os
