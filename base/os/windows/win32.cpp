#include "base/os/windows/win32.h"

#include <fcntl.h>
#include <io.h>

#include <array>

#include "base/error.h"

namespace thrum::os {

std::wstring widen(std::string_view text) {
  std::wstring wide(text.size(), L'\0');
  const int size = static_cast<int>(text.size());
  wide.resize(MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), size));
  return wide;
}

std::string narrow(std::wstring_view text) {
  std::string utf8(3 * text.size(), '\0');
  const int size = static_cast<int>(text.size());
  utf8.resize(
      WideCharToMultiByte(CP_UTF8, 0, text.data(), size, utf8.data(), 3 * size, nullptr, nullptr));
  return utf8;
}

std::wstring native_path(const std::string& path) {
  const std::wstring given = widen(path);
  const std::wstring full = wide_result([&](wchar_t* into, DWORD size) {
    return GetFullPathNameW(given.c_str(), size, into, nullptr);
  });
  constexpr std::size_t kLongestPlain = MAX_PATH - 13;  // a folder must leave room for an 8.3 name
  if (full.size() <= kLongestPlain || full.starts_with(LR"(\\?\)")) return given;
  return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

std::string describe_error(DWORD code) {
  std::array<wchar_t, 512> buffer{};
  const DWORD length =
      FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, nullptr, code, 0,
                     buffer.data(), static_cast<DWORD>(buffer.size()), nullptr);
  std::string text = narrow({buffer.data(), length});
  text.resize(text.find_last_not_of(". \r\n") + 1);
  return text.empty() ? "Windows error " + std::to_string(code) : text;
}

void check(bool succeeded) {
  if (!succeeded) throw Error(describe_error(GetLastError()));
}

Descriptor adopt(HANDLE file) {
  if (file == INVALID_HANDLE_VALUE) return Descriptor();
  Descriptor descriptor(_open_osfhandle(reinterpret_cast<intptr_t>(file), _O_NOINHERIT));
  if (!descriptor) {
    CloseHandle(file);
    SetLastError(ERROR_TOO_MANY_OPEN_FILES);
  }
  return descriptor;
}

HANDLE handle_of(int descriptor) {
  return descriptor < 0 ? INVALID_HANDLE_VALUE
                        : reinterpret_cast<HANDLE>(_get_osfhandle(descriptor));
}

Descriptor temporary_file() {
  const std::wstring folder =
      wide_result([](wchar_t* into, DWORD size) { return GetTempPathW(size, into); });
  std::array<wchar_t, MAX_PATH> name{};
  check(GetTempFileNameW(folder.c_str(), L"thr", 0, name.data()) != 0);
  Descriptor file = adopt(CreateFileW(name.data(), GENERIC_READ | GENERIC_WRITE, kShareAll, nullptr,
                                      CREATE_ALWAYS, FILE_FLAG_DELETE_ON_CLOSE, nullptr));
  check(file.get() >= 0);
  return file;
}

}  // namespace thrum::os
