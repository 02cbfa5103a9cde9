// What makes the generic VST3 or CLAP binary one plug-in. An export appends it to a copy of the
// binary, where loaders do not look, so the patch goes wherever that one file goes.
#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace thrum::plugin {

inline constexpr std::int64_t kEndlessTail = -1;

struct Package {
  std::string id;
  std::string name;
  std::string about;
  bool is_effect = false;
  std::int64_t tail_ms = kEndlessTail;
  std::string patch;  // its name among `files`
  std::map<std::string, std::string> files;
};

// The bytes to append.
std::string pack(const Package& package);

// Throws Error.
Package read_package(const std::string& binary_path);

}  // namespace thrum::plugin
