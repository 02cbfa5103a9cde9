// Writes a patch that plays another, and offers its inputs with new defaults.
#pragma once

#include <optional>
#include <string>

#include "analysis/match/search.h"

namespace thrum::match {

// A model outside the library is named from `patch_path`, or else by its whole path.
std::string matched_patch(const Found& found, const std::string& target_path,
                          const std::optional<std::string>& patch_path);

}  // namespace thrum::match
