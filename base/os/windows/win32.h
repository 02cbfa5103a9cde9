// What the Windows files share: UTF-16, errors and handles.
#pragma once

#define WIN32_LEAN_AND_MEAN
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>

#include <memory>
#include <string>
#include <string_view>

#include "base/os/file.h"

namespace thrum::os {

std::wstring widen(std::string_view text);
std::string narrow(std::wstring_view text);

// A path as the wide calls take it, even if it is longer than MAX_PATH.
std::wstring native_path(const std::string& path);

std::string describe_error(DWORD code);
// Throws Error with the cause that GetLastError() gives.
void check(bool succeeded);

// The text of a call that, given too small a buffer, returns the size that it needs.
template <class Call>
std::wstring wide_result(Call call) {
  std::wstring text(call(nullptr, 0), L'\0');
  const DWORD length = call(text.data(), static_cast<DWORD>(text.size()));
  text.resize(length < text.size() ? length : 0);
  return text;
}

struct CloseWin32Handle {
  void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, CloseWin32Handle>;

inline constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

// Takes over the result of CreateFileW(). If that failed, the descriptor is closed.
Descriptor adopt(HANDLE file);
HANDLE handle_of(int descriptor);

// A file in the temporary folder that goes when it is closed.
Descriptor temporary_file();

}  // namespace thrum::os
