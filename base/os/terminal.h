// The terminal of a command-line program, and Ctrl-C.
#pragma once

#include <chrono>
#include <optional>
#include <string>

namespace thrum::os {

// Makes the standard streams pass bytes unchanged, and a console show UTF-8.
void prepare_terminal();

// Whether standard error is a terminal that takes ANSI escapes, and how wide it is.
bool stderr_is_terminal();
std::optional<int> terminal_columns();

// What comes on standard input within `timeout`, which may be nothing; no value at its end.
std::optional<std::string> read_input(std::chrono::milliseconds timeout);

// From now on Ctrl-C and requests to end only make interrupted() true. The process dies of the
// first one all the same, `grace` later.
void catch_interrupts(std::chrono::seconds grace);
bool interrupted();
// Ends as if the interrupt had not been caught.
[[noreturn]] void die_of_interrupt();

}  // namespace thrum::os
