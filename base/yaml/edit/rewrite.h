// The least change to a YAML text that makes it say something else.
#pragma once

#include <string>

#include "base/yaml/yaml.h"

namespace thrum {

// A text, as decode_text() gives it, with what parse_yaml() makes of it.
struct ParsedText {
  std::string text;
  Yaml root;
};

// What becomes of the aliases of a value that changes.
enum class Aliases { kKeepTheirValue, kFollow };

// `wanted` is a changed copy of `old.root`; a key in it that keeps its line and column but not its
// text is renamed in place. Comments, order, spacing and spelling stay wherever nothing changed.
// The result is read back, and Error is thrown unless it says what was wanted.
ParsedText rewrite(const ParsedText& old, const Yaml& wanted, const std::string& path,
                   Aliases aliases = Aliases::kKeepTheirValue);

}  // namespace thrum
