// The `groups` of a study file, with what they inherit from its top level.
#pragma once

#include "analysis/study/design.h"
#include "base/yaml/yaml.h"

namespace thrum::study {

// The keys that a group shares with the top level.
const std::vector<std::string>& inherited_keys();

// `design` is complete but for its groups. Throws Error.
std::vector<Group> parse_groups(const Yaml& root, const Design& design);

}  // namespace thrum::study
