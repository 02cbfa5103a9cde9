// What scripts/fuzz runs. A target takes any bytes, and may refuse them with Error; a crash, any
// other exception or a broken promise is a finding.
#pragma once

#include <span>
#include <string_view>

namespace thrum::fuzz {

struct Target {
  std::string_view name;  // of its folder in seeds/, and of its dictionary
  void (*run)(std::string_view bytes);
};

std::span<const Target> targets();

}  // namespace thrum::fuzz
