// The staged file has no name until commit() where the file system allows that (O_TMPFILE), so
// even SIGKILL leaves nothing behind. Elsewhere it is a hidden file in the same folder.
#include "base/files/staged_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>
#include <vector>

#include "base/error.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

constexpr mode_t kNewFileMode = 0666;  // less the umask

struct Descriptor {
  Descriptor() = default;
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { reset(); }

  void reset() {
    if (handle >= 0) close(handle);
    handle = -1;
  }

  int handle = -1;
};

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

struct StagedFile::State {
  std::string path;
  fs::path target;
  Descriptor file;
  std::string hidden_name;  // while the staged file has one
  bool replaces = false;
  bool is_stream = false;  // a device or a pipe, which is sent the bytes and never replaced

  ~State() {
    if (!hidden_name.empty()) unlink(hidden_name.c_str());
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw Error(fmt::format("cannot write '{}': {}", path, cause));
  }
  void check(bool succeeded) const {
    if (!succeeded) fail(std::generic_category().message(errno));
  }

  std::string proc_name() const { return fmt::format("/proc/self/fd/{}", file.handle); }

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
    file.handle = open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, kNewFileMode);
    if (file.handle >= 0 && access(proc_name().c_str(), F_OK) == 0) return;
    file.reset();
#endif
    take_hidden_name(folder, [&](const char* name) {
      file.handle = open(name, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, kNewFileMode);
      return file.handle >= 0;
    });
  }

  void open_for_stream() {
    is_stream = true;
    struct stat status {};
    struct stat null {};
    if (stat(path.c_str(), &status) == 0 && stat("/dev/null", &null) == 0 &&
        S_ISCHR(status.st_mode) && status.st_rdev == null.st_rdev) {
      file.handle = open("/dev/null", O_RDWR | O_CLOEXEC);
      check(file.handle >= 0);
    } else {
      open_in(fs::temp_directory_path());
    }
  }

  void send_to_stream() const {
    Descriptor stream;
    stream.handle = open(path.c_str(), O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC);
    check(stream.handle >= 0);
    std::vector<char> chunk(1 << 16);
    off_t offset = 0;
    while (const ssize_t count = pread(file.handle, chunk.data(), chunk.size(), offset)) {
      check(count > 0 && write_all(stream.handle, {chunk.data(), chunk.data() + count}));
      offset += count;
    }
  }

  void put_in_place() {
    // A power cut must not cost the old file too, and network file systems, which have no
    // O_TMPFILE, report a full disk only now. New local files skip the wait.
    if (replaces || !hidden_name.empty()) check(fsync(file.handle) == 0 || errno == EINVAL);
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

StagedFile::StagedFile(std::string path) : state_(std::make_unique<State>()) {
  State& state = *state_;
  state.path = std::move(path);
  if (state.path.empty()) state.fail("the name is empty");
  struct stat old {};
  state.replaces = stat(state.path.c_str(), &old) == 0;
  state.check(state.replaces || errno == ENOENT);
  if (S_ISDIR(old.st_mode) || state.path.ends_with('/')) state.fail("it is a folder");
  if (S_ISBLK(old.st_mode) || S_ISSOCK(old.st_mode)) state.fail("it is a disk or a socket");
  if (state.replaces) state.check(access(state.path.c_str(), W_OK) == 0);

  state.target = follow_links(state.path);
  std::error_code ignored;
  if (state.replaces && (!S_ISREG(old.st_mode) || fs::is_symlink(state.target, ignored))) {
    state.open_for_stream();
    return;
  }
  const fs::path folder = folder_of(state.target);
  if (!fs::is_directory(folder, ignored)) {
    state.fail(fmt::format("the folder '{}' does not exist", folder.string()));
  }
  state.open_in(folder);
  if (state.replaces) {
    // As far as we may: only root gives files away, and some file systems have no permissions.
    if (fchown(state.file.handle, old.st_uid, old.st_gid) != 0) {
      [[maybe_unused]] const int status = fchown(state.file.handle, -1, old.st_gid);
    }
    fchmod(state.file.handle, old.st_mode & 0777);
  }
}

StagedFile::StagedFile(StagedFile&&) noexcept = default;
StagedFile& StagedFile::operator=(StagedFile&&) noexcept = default;
StagedFile::~StagedFile() = default;

const std::string& StagedFile::path() const { return state_->path; }

int StagedFile::descriptor() const { return state_->file.handle; }

void StagedFile::write(std::string_view bytes) { state_->check(write_all(descriptor(), bytes)); }

void StagedFile::commit() {
  if (descriptor() < 0) state_->fail("it is already written");
  if (state_->is_stream) {
    state_->send_to_stream();
  } else {
    state_->put_in_place();
  }
  state_->file.reset();
}

void write_file(const std::string& path, std::string_view bytes) {
  StagedFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace thrum
