// Matches the words of a Param::names() with those that a model file knows.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "graph/node/setup.h"

namespace thrum {

// The index in `known` of each word that the patch lists under `param`, or just 0 if it lists none.
// An unknown word fails with "'<path>' has no <noun> '<word>'".
inline std::vector<int> listed_names(const Setup& setup, int param,
                                     std::span<const std::string> known, const std::string& path,
                                     std::string_view noun) {
  std::vector<int> indices;
  for (const std::string& name : setup.names(param)) {
    const auto found = std::ranges::find(known, name);
    if (found == known.end()) {
      setup.fail(param,
                 fmt::format("'{}' has no {} '{}'{}", path, noun, name, suggest(name, known)));
    }
    indices.push_back(static_cast<int>(found - known.begin()));
  }
  if (indices.empty()) indices.push_back(0);
  return indices;
}

}  // namespace thrum
