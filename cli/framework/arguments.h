// Reads a command's arguments into its options.
#pragma once

#include <span>
#include <string>

#include "cli/framework/command.h"

namespace thrum::cli {

// Returns false, with nothing stored, when the arguments ask for help. Throws UsageError.
bool parse_arguments(const Command& command, std::span<const std::string> arguments);

}  // namespace thrum::cli
