// Lays out text for a terminal.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/framework/command.h"

namespace thrum::cli {

// `text` broken into lines, for a cursor that stands at column `indent`. Ends with a newline.
std::string wrap(std::string_view text, std::size_t indent = 0);

// An indented list of terms, each with its wrapped explanation.
using Glossary = std::vector<std::pair<std::string, std::string>>;
std::string format_glossary(const Glossary& entries);

// What `thrum NAME --help` prints.
std::string format_help(const std::string& name, const Command& command);

}  // namespace thrum::cli
