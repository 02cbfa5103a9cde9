// The Universal Category System, by which sound libraries file their sounds.
#pragma once

#include <algorithm>
#include <string_view>

namespace thrum {

// Whether it is shaped like a CatID, such as GLASImpt.
inline bool is_ucs_id(std::string_view text) {
  const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
  return text.size() >= 3 && std::ranges::all_of(text.substr(0, 2), is_capital) &&
         std::ranges::all_of(text, [&](char c) {
           return is_capital(c) || (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9');
         });
}

}  // namespace thrum
