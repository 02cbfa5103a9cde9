// What every format needs where a host calls in.
#pragma once

#include <algorithm>
#include <cstdio>
#include <exception>
#include <span>
#include <string>
#include <string_view>

#include "base/error.h"
#include "base/os/process.h"
#include "runtime/hosts/plugin/package.h"

namespace thrum::plugin {

inline constexpr const char* kVendor = "Thrum";

// No exception may reach a host, and no format has a place for an error's text.
template <class Result, class Work>
Result or_else(Result failure, Work work) noexcept {
  try {
    return work();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "thrum: %s\n", error.what());
    return failure;
  }
}

// Read anew for each instance, which so plays the latest export. `id` is what the host asked for.
inline Package own_package(std::string_view id) {
  Package package = read_package(os::own_binary());
  if (package.id == id) return package;
  throw Error(std::string(id) + " has been exported again with another id; restart the host");
}

// As much as fits with a zero after it, in whole characters.
inline void copy_text(std::string_view text, std::span<char> into) {
  if (into.empty()) return;
  std::size_t size = std::min(text.size(), into.size() - 1);
  while (size > 0 && size < text.size() && (text[size] & 0xC0) == 0x80) --size;
  into[text.copy(into.data(), size)] = '\0';
}

}  // namespace thrum::plugin
