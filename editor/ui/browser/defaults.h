// A patch's text with other defaults for its inputs.
#pragma once

#include <map>
#include <string>

namespace thrum::editor {

// A choice's value is its option's index. Unknown names and triggers are passed over. Throws Error.
std::string with_defaults(const std::string& text, const std::string& path,
                          const std::map<std::string, float>& values);

}  // namespace thrum::editor
