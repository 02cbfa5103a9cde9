// Reading and changing a Yaml tree that may hold anything, since faulty patches are edited too.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/yaml/yaml.h"

namespace thrum {

Yaml scalar(std::string text);
Yaml list_of(std::vector<Yaml> items = {});
Yaml words(const std::vector<std::string>& texts);
Yaml map_of(std::vector<std::pair<std::string, Yaml>> entries = {});

// The value under `key`, or a null one.
const Yaml& child(const Yaml& map, std::string_view key);
// The value under `key`, which is added if need be. Throws Error if `map` holds something else.
Yaml& entry(Yaml& map, const std::string& key);
void erase(Yaml& map, std::string_view key);

// Whatever the spelling and the order of the keys.
bool same(const Yaml& a, const Yaml& b);

}  // namespace thrum
