// A YAML document as a plain tree that knows where each value came from.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"

namespace thrum {

// Aliases and `<<` merges are already expanded, and no map repeats a key.
struct Yaml {
  enum class Kind { kNull, kScalar, kList, kMap };

  Kind kind = Kind::kNull;
  bool quoted = false;
  int line = 0;
  int column = 0;
  std::shared_ptr<const std::string> file{};
  std::string text{};         // of a scalar
  std::vector<Yaml> items{};  // a list's entries, or a map's values
  std::vector<Yaml> keys{};   // a map's keys, in the file's order

  // `offset` counts bytes into a scalar's text.
  Location where(std::size_t offset = 0) const;
  [[noreturn]] void fail(const std::string& cause) const;

  // The value under `key` of a map, or null.
  const Yaml* find(std::string_view key) const;

  // These throw Error, calling the value `what`. Nothing at all counts as an empty map or list.
  const std::string& scalar(std::string_view what) const;
  const Yaml& map(std::string_view what) const;
  const std::vector<Yaml>& list(std::string_view what) const;
  bool flag(std::string_view what) const;
  // Checks that this is a map with no key but those `known`.
  void allow_keys(std::span<const std::string> known, std::string_view what) const;
};

// Reads one document in any encoding that decode_text() does. Throws Error.
Yaml parse_yaml(std::string_view bytes, const std::string& file);

}  // namespace thrum
