// Files, by descriptor. Thrum calls the operating system only from base/os, which has a folder for
// each kind of system.
//
// Paths are UTF-8 and bytes are never translated. What fails throws Error with the system's cause
// alone, so that the caller can say what it was doing.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace thrum::os {

// Closes an open file when it goes.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  int get() const { return number_; }
  explicit operator bool() const { return number_ >= 0; }

 private:
  int number_;
};

enum class FileKind { kMissing, kRegular, kFolder, kOther };

struct FileStatus {
  FileKind kind = FileKind::kMissing;
  std::uint64_t volume = 0;
  std::uint64_t id = 0;  // on that volume
  std::int64_t size = 0;
  std::int64_t modified_ns = 0;
  std::int64_t changed_ns = 0;  // covers permissions, and copies that keep the old time

  bool exists() const { return kind != FileKind::kMissing; }
  bool operator==(const FileStatus&) const = default;
};

// Follows links. What cannot be looked at counts as missing.
FileStatus status(const std::string& path);
FileStatus status(int descriptor);

// Opens folders, devices and pipes too, and does not wait for a pipe's writer.
Descriptor open_to_read(const std::string& path);

// Returns how many bytes it read, which is fewer than fit only at the end of the file.
std::size_t read_at(int descriptor, std::int64_t offset, std::span<char> into);
void write_at(int descriptor, std::int64_t offset, std::string_view bytes);
void resize(int descriptor, std::int64_t size);
// Waits until the contents are on the disk.
void sync(int descriptor);
// Dates the file now, if it can.
void touch(int descriptor);

inline std::string read_all(int descriptor) {
  std::string bytes(status(descriptor).size, '\0');
  bytes.resize(read_at(descriptor, 0, bytes));
  return bytes;
}

// The names of what is in a folder, in no order; none if it cannot be read.
std::vector<std::string> list_folder(const std::string& path);
// Does nothing unless it is an empty folder.
void remove_folder(const std::string& path);
// A lock that lasts while the result stays open and the process lives; closed if another has it.
Descriptor lock_folder(const std::string& path);

// A new file that takes the place of `path` in one step, or else vanishes. If `path` is a device or
// a pipe, such as /dev/stdout on every system, it is sent the bytes.
class Replacement {
 public:
  explicit Replacement(const std::string& path);
  ~Replacement();

  // Open for reading and writing until commit(), and then negative.
  int descriptor() const;
  void commit();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace thrum::os
