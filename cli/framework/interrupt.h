// Ctrl-C, SIGTERM and SIGHUP only raise a flag, so that work can unwind and drop its staged files.
// A process that has not ended two seconds later dies of the signal.
#pragma once

#include <exception>

namespace thrum::cli {

class Interrupted : public std::exception {
 public:
  const char* what() const noexcept override { return "interrupted"; }
};

// Whether a signal has come. Any thread may ask. A command that normally ends by Ctrl-C polls
// interrupted() and returns 0.
bool interrupted();
void throw_if_interrupted();

// Installs the handlers; main() calls it.
void catch_interrupts();
// Dies of the signal that came, which is what stops a shell's loop.
[[noreturn]] void die_of_interrupt();

}  // namespace thrum::cli
