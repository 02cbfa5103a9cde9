#include "cli/framework/interrupt.h"

#include "base/os/terminal.h"

namespace thrum::cli {

bool interrupted() { return os::interrupted(); }

void throw_if_interrupted() {
  if (interrupted()) throw Interrupted();
}

void catch_interrupts() { os::catch_interrupts(std::chrono::seconds(2)); }

void die_of_interrupt() { os::die_of_interrupt(); }

}  // namespace thrum::cli
