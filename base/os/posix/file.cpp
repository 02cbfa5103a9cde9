// Files on POSIX systems, and on WASI.
#include "base/os/file.h"

#include <dirent.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/os/posix/failure.h"

namespace thrum::os {
namespace {

std::int64_t nanoseconds(timespec time) { return time.tv_sec * 1'000'000'000LL + time.tv_nsec; }

FileStatus status_of(const struct stat& file) {
  return {
      .kind = S_ISREG(file.st_mode)   ? FileKind::kRegular
              : S_ISDIR(file.st_mode) ? FileKind::kFolder
                                      : FileKind::kOther,
      .volume = static_cast<std::uint64_t>(file.st_dev),
      .id = file.st_ino,
      .size = file.st_size,
#ifdef __APPLE__
      .modified_ns = nanoseconds(file.st_mtimespec),
      .changed_ns = nanoseconds(file.st_ctimespec),
#else
      .modified_ns = nanoseconds(file.st_mtim),
      .changed_ns = nanoseconds(file.st_ctim),
#endif
  };
}

}  // namespace

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

FileStatus status(const std::string& path) {
  struct stat file {};
  return stat(path.c_str(), &file) == 0 ? status_of(file) : FileStatus{};
}

FileStatus status(int descriptor) {
  struct stat file {};
  check(fstat(descriptor, &file) == 0);
  return status_of(file);
}

Descriptor open_to_read(const std::string& path) {
  Descriptor file(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  check(file.get() >= 0);
  return file;
}

std::size_t read_at(int descriptor, std::int64_t offset, std::span<char> into) {
  std::size_t done = 0;
  while (done < into.size()) {
    const ssize_t count = pread(descriptor, &into[done], into.size() - done, offset + done);
    if (count == 0) break;
    check(count > 0 || errno == EINTR);
    if (count > 0) done += count;
  }
  return done;
}

void write_at(int descriptor, std::int64_t offset, std::string_view bytes) {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count = pwrite(descriptor, &bytes[done], bytes.size() - done, offset + done);
    check(count >= 0 || errno == EINTR);
    if (count > 0) done += count;
  }
}

void resize(int descriptor, std::int64_t size) { check(ftruncate(descriptor, size) == 0); }

void sync(int descriptor) { check(fsync(descriptor) == 0 || errno == EINVAL); }

void touch(int descriptor) { futimens(descriptor, nullptr); }

std::vector<std::string> list_folder(const std::string& path) {
  std::vector<std::string> names;
  const std::unique_ptr<DIR, int (*)(DIR*)> folder(opendir(path.c_str()), closedir);
  while (const dirent* entry = folder ? readdir(folder.get()) : nullptr) {
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") names.emplace_back(name);
  }
  return names;
}

void remove_folder(const std::string& path) { rmdir(path.c_str()); }

#ifndef __wasi__
Descriptor lock_folder(const std::string& path) {
  Descriptor folder(open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (folder && flock(folder.get(), LOCK_EX | LOCK_NB) == 0) return folder;
  return Descriptor();
}
#endif

}  // namespace thrum::os
