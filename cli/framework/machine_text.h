// What other programs, such as the editor, read from this one.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cli/framework/command.h"

namespace thrum::cli {

// One entry of `thrum --commands`: a JSON object with the name, summary and options.
std::string command_json(const std::string& name, const Command& command);

// One line under THRUM_MESSAGES=json. The kinds are note, warning, error and hint.
std::string message_json(std::string_view kind, std::string_view text);

// One line of progress under THRUM_PROGRESS=json. The fraction is null while the end is unknown.
std::string progress_json(std::optional<double> fraction, std::string_view text);

}  // namespace thrum::cli
