// A formula as nested stretches of its text, for the edits that keep the rest as it is spelled.
// The compiler's terms will not do for that: they hold no brackets, signs or ends.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace thrum::editor {

struct Phrase {
  enum class Kind {
    kNumber,
    kName,
    kBrackets,
    kCall,
    kSigned,
    kPower,
    kProduct,
    kSum,
    kComparison
  };

  Kind kind = Kind::kNumber;
  std::size_t begin = 0;
  std::size_t end = 0;
  bool inverse = false;  // in its sum or product, it is subtracted or divides
  std::vector<Phrase> parts{};
};

// None if the text is no formula.
std::optional<Phrase> parse_phrase(const std::string& formula);

}  // namespace thrum::editor
