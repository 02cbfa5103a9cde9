// Where each value of a YAML text begins and ends, with aliases and merges left as they are
// written.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace thrum {

// Positions count bytes.
struct Outline {
  enum class Kind { kNull, kScalar, kAlias, kList, kMap };

  Kind kind = Kind::kNull;
  std::size_t start = 0;  // of its anchor or tag, or of its dash in a block list
  std::size_t lead = 0;   // just after the colon, dash, anchor or tag that comes before the value
  std::size_t begin = 0;
  std::size_t end = 0;
  int line = 0;  // as Yaml counts them
  int column = 0;
  bool flow = false;
  std::size_t anchor = 0;  // that it defines or, for an alias, uses; 0 for none
  std::string text{};
  std::vector<Outline> keys{};
  std::vector<Outline> items{};
};

// Of a text that parse_yaml() accepts, as decode_text() gives it, and indented with spaces.
Outline outline_of(const std::string& text);

}  // namespace thrum
