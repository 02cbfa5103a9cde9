// YAML that is indented with tabs. The standard forbids them, since their width is unknown; but
// most such files mean the same at every width at which they are valid.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <string_view>

#include "base/yaml/yaml.h"

namespace thrum {

inline constexpr std::array kTabWidths{2, 4, 8};

// The spaces, tabs and dashes of list entries with which `line` starts.
std::string_view indentation_of(std::string_view line);

bool is_indented_with_tabs(std::string_view text);

// With the tabs of each line's indentation turned into spaces, up to the next multiple of `width`.
std::string expand_tabs(std::string_view text, int width);

// What `parse` makes of `text` at each of kTabWidths at which it succeeds. Columns are those of
// `text`. Throws Error if there is no such width, or if two of them disagree.
Yaml parse_with_tabs(std::string_view text, const std::function<Yaml(const std::string&)>& parse);

}  // namespace thrum
