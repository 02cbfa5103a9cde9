// The new file has a temporary name in the same folder, and is moved over the old one.
#include <filesystem>
#include <vector>

#include "base/error.h"
#include "base/os/file.h"
#include "base/os/windows/win32.h"

namespace thrum::os {
namespace {

namespace fs = std::filesystem;

// Virus scanners and indexers hold new files open for a moment.
constexpr int kMoveAttempts = 20;
constexpr DWORD kMovePauseMs = 25;

// Where a link leads: the link stays, and its target is written.
std::wstring follow_links(const std::string& path) {
  const std::wstring given = native_path(path);
  const DWORD attributes = GetFileAttributesW(given.c_str());
  if (attributes == INVALID_FILE_ATTRIBUTES) return given;
  if ((attributes & FILE_ATTRIBUTE_READONLY) != 0) throw Error("it is read-only");
  if ((attributes & FILE_ATTRIBUTE_REPARSE_POINT) == 0) return given;
  const Descriptor file = open_to_read(path);
  return wide_result([&](wchar_t* into, DWORD size) {
    return GetFinalPathNameByHandleW(handle_of(file.get()), into, size, 0);
  });
}

}  // namespace

struct Replacement::State {
  Descriptor file;
  Descriptor device;
  HANDLE stream = nullptr;  // is sent the bytes, and never replaced
  std::wstring target;
  std::wstring temporary_name;  // while the new file has one

  ~State() {
    file = Descriptor();
    if (!temporary_name.empty()) DeleteFileW(temporary_name.c_str());
  }

  bool open_stream(const std::string& path) {
    if (path == "/dev/stdout" || path == "/dev/stderr") {
      stream = GetStdHandle(path == "/dev/stdout" ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
      return true;
    }
    const std::wstring name = path == "/dev/null" ? L"NUL" : widen(path);
    const std::wstring full = wide_result([&](wchar_t* into, DWORD size) {
      return GetFullPathNameW(name.c_str(), size, into, nullptr);
    });
    if (!full.starts_with(LR"(\\.\)") || full.find(L':') != std::wstring::npos) return false;
    device = adopt(
        CreateFileW(name.c_str(), GENERIC_WRITE, kShareAll, nullptr, OPEN_EXISTING, 0, nullptr));
    check(device.get() >= 0);
    stream = handle_of(device.get());
    if (GetFileType(stream) == FILE_TYPE_DISK) throw Error("it is a disk");
    return true;
  }

  void open_in(const fs::path& folder) {
    for (int attempt = 0; !file; ++attempt) {
      const fs::path path = folder / (".thrum-" + std::to_string(GetCurrentProcessId()) + '-' +
                                      std::to_string(attempt) + ".tmp");
      const std::wstring name = native_path(narrow(path.native()));
      file = adopt(CreateFileW(name.c_str(), GENERIC_READ | GENERIC_WRITE, kShareAll, nullptr,
                               CREATE_NEW, FILE_ATTRIBUTE_NORMAL, nullptr));
      check(file || GetLastError() == ERROR_FILE_EXISTS);
      if (file) temporary_name = name;
    }
  }

  void send_to_stream() {
    std::vector<char> chunk(1 << 16);
    std::int64_t offset = 0;
    while (const auto size = static_cast<DWORD>(read_at(file.get(), offset, chunk))) {
      DWORD count = 0;
      check(WriteFile(stream, chunk.data(), size, &count, nullptr) != 0);
      offset += count;
    }
    file = Descriptor();
  }

  void put_in_place() {
    // A power cut must not cost the old file too.
    if (GetFileAttributesW(target.c_str()) != INVALID_FILE_ATTRIBUTES) sync(file.get());
    file = Descriptor();
    for (int attempt = 1;
         MoveFileExW(temporary_name.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING) == 0;
         ++attempt) {
      check(GetLastError() == ERROR_SHARING_VIOLATION || GetLastError() == ERROR_ACCESS_DENIED);
      if (attempt == kMoveAttempts) throw Error("another program has it open, or it is protected");
      Sleep(kMovePauseMs);
    }
    temporary_name.clear();
  }
};

Replacement::Replacement(const std::string& path) : state_(std::make_unique<State>()) {
  if (state_->open_stream(path)) {
    state_->file = temporary_file();
    return;
  }
  if (status(path).kind == FileKind::kFolder || path.ends_with('/') || path.ends_with('\\')) {
    throw Error("it is a folder");
  }
  state_->target = follow_links(path);
  const fs::path target(state_->target);
  if (target.filename().native().find_first_of(LR"(<>:"|?*)") != std::wstring::npos) {
    throw Error(R"(on Windows, a file's name cannot hold any of < > : " | ? *)");
  }
  const fs::path folder = target.has_parent_path() ? target.parent_path() : ".";
  if (status(narrow(folder.native())).kind != FileKind::kFolder) {
    throw Error("the folder '" + narrow(folder.native()) + "' does not exist");
  }
  state_->open_in(folder);
}

Replacement::~Replacement() = default;

int Replacement::descriptor() const { return state_->file.get(); }

void Replacement::commit() {
  if (state_->stream != nullptr) {
    state_->send_to_stream();
  } else {
    state_->put_in_place();
  }
}

}  // namespace thrum::os
