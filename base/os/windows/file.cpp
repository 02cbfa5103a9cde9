// Files on Windows. They are opened so that others may still replace or delete them.
#include "base/os/file.h"

#include <io.h>

#include <algorithm>

#include "base/os/windows/win32.h"

namespace thrum::os {
namespace {

constexpr std::size_t kMaxTransferBytes = 1 << 24;

// Without FILE_FLAG_BACKUP_SEMANTICS, a folder cannot be opened.
Descriptor open_existing(const std::string& path, DWORD access, DWORD sharing = kShareAll) {
  return adopt(CreateFileW(native_path(path).c_str(), access, sharing, nullptr, OPEN_EXISTING,
                           FILE_FLAG_BACKUP_SEMANTICS, nullptr));
}

// From tenths of microseconds since 1601.
std::int64_t nanoseconds(LARGE_INTEGER time) {
  constexpr std::uint64_t kUnixEpoch = 116'444'736'000'000'000;
  return static_cast<std::int64_t>((time.QuadPart - kUnixEpoch) * 100);
}

OVERLAPPED position(std::uint64_t offset) {
  OVERLAPPED at{};
  at.Offset = static_cast<DWORD>(offset);
  at.OffsetHigh = static_cast<DWORD>(offset >> 32);
  return at;
}

DWORD transfer_size(std::size_t left) {
  return static_cast<DWORD>(std::min(left, kMaxTransferBytes));
}

FileStatus status_of(HANDLE file) {
  if (GetFileType(file) != FILE_TYPE_DISK) return {.kind = FileKind::kOther};
  BY_HANDLE_FILE_INFORMATION info{};
  if (GetFileInformationByHandle(file, &info) == 0) return {};
  FILE_BASIC_INFO times{};
  GetFileInformationByHandleEx(file, FileBasicInfo, &times, sizeof times);
  const bool is_folder = (info.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
  return {.kind = is_folder ? FileKind::kFolder : FileKind::kRegular,
          .volume = info.dwVolumeSerialNumber,
          .id = std::uint64_t{info.nFileIndexHigh} << 32 | info.nFileIndexLow,
          .size = std::int64_t{info.nFileSizeHigh} << 32 | info.nFileSizeLow,
          .modified_ns = nanoseconds(times.LastWriteTime),
          .changed_ns = nanoseconds(times.ChangeTime)};
}

}  // namespace

Descriptor::~Descriptor() {
  if (number_ >= 0) _close(number_);
}

FileStatus status(const std::string& path) {
  const Descriptor file = open_existing(path, FILE_READ_ATTRIBUTES);
  return file ? status_of(handle_of(file.get())) : FileStatus{};
}

FileStatus status(int descriptor) {
  const FileStatus file = status_of(handle_of(descriptor));
  check(file.exists());
  return file;
}

Descriptor open_to_read(const std::string& path) {
  Descriptor file = open_existing(path, GENERIC_READ);
  check(file.get() >= 0);
  return file;
}

std::size_t read_at(int descriptor, std::int64_t offset, std::span<char> into) {
  std::size_t done = 0;
  for (DWORD count = 1; count > 0 && done < into.size(); done += count) {
    OVERLAPPED at = position(offset + done);
    const DWORD size = transfer_size(into.size() - done);
    check(ReadFile(handle_of(descriptor), &into[done], size, &count, &at) != 0 ||
          GetLastError() == ERROR_HANDLE_EOF);
  }
  return done;
}

void write_at(int descriptor, std::int64_t offset, std::string_view bytes) {
  DWORD count = 0;
  for (std::size_t done = 0; done < bytes.size(); done += count) {
    OVERLAPPED at = position(offset + done);
    const DWORD size = transfer_size(bytes.size() - done);
    check(WriteFile(handle_of(descriptor), &bytes[done], size, &count, &at) != 0);
  }
}

void resize(int descriptor, std::int64_t size) {
  FILE_END_OF_FILE_INFO end{};
  end.EndOfFile.QuadPart = size;
  check(SetFileInformationByHandle(handle_of(descriptor), FileEndOfFileInfo, &end, sizeof end) !=
        0);
}

void sync(int descriptor) { check(FlushFileBuffers(handle_of(descriptor)) != 0); }

void touch(int descriptor) {
  FILETIME now{};
  GetSystemTimeAsFileTime(&now);
  SetFileTime(handle_of(descriptor), nullptr, &now, &now);
}

std::vector<std::string> list_folder(const std::string& path) {
  std::vector<std::string> names;
  WIN32_FIND_DATAW entry{};
  HANDLE first = FindFirstFileW(native_path(path + "/*").c_str(), &entry);
  if (first == INVALID_HANDLE_VALUE) return names;
  const std::unique_ptr<void, decltype(&FindClose)> search(first, FindClose);
  do {
    std::string name = narrow(entry.cFileName);
    if (name != "." && name != "..") names.push_back(std::move(name));
  } while (FindNextFileW(search.get(), &entry) != 0);
  return names;
}

void remove_folder(const std::string& path) { RemoveDirectoryW(native_path(path).c_str()); }

// The lock is the right to delete the folder, which is asked for and not shared.
Descriptor lock_folder(const std::string& path) {
  return open_existing(path, DELETE, FILE_SHARE_READ | FILE_SHARE_WRITE);
}

}  // namespace thrum::os
