// The main() of `thrum` and of `thrum-train`: failures become a message and an exit status.
#pragma once

#include <span>
#include <string>

namespace thrum::cli {

// Calls `run` with the arguments after the program's name. Returns its status, or 2 for a
// UsageError, or 1 for any other failure. After Interrupted the process dies of its signal.
int exit_status_of(int (*run)(std::span<const std::string>), int argc, char** argv);

}  // namespace thrum::cli
