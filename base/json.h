// Pieces of JSON text, for output whose layout is fixed. It spares callers the header of
// nlohmann-json, which is slow to compile.
#pragma once

#include <string>
#include <string_view>

namespace thrum {

// With its quotes. Bytes that are not UTF-8 become U+FFFD.
std::string json_string(std::string_view text);

// An array of write(item), which returns JSON.
template <class Items, class Write>
std::string json_array(const Items& items, Write write, std::string_view separator = ", ") {
  std::string text;
  for (const auto& item : items) text.append(text.empty() ? "" : separator).append(write(item));
  return '[' + text + ']';
}

}  // namespace thrum
