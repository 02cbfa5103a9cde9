// Writes new values as a person would write them in a patch.
#pragma once

#include <string>

#include "base/yaml/yaml.h"
#include "base/yaml/yaml_text.h"

namespace thrum {

// On one line.
std::string spell_flow(const Yaml& value);

// What follows the colon of a block mapping's key, which stands `indent` columns in. A section of
// the patch, a table and whatever is too long for a line go on lines of their own.
std::string spell_after_key(const Yaml& value, std::size_t indent, bool is_section);

std::string spell_document(const Yaml& root);

}  // namespace thrum
