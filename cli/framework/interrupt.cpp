// The signal handlers.
#include "cli/framework/interrupt.h"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>

namespace thrum::cli {
namespace {

constexpr unsigned kGraceSeconds = 2;

std::atomic<int> first_signal = 0;

void die(int /*signal*/) {
  std::signal(first_signal, SIG_DFL);
  std::raise(first_signal);
}

// Later signals change nothing: `timeout` sends each twice, to the process and to its group.
void on_signal(int signal) {
  int none = 0;
  if (!first_signal.compare_exchange_strong(none, signal)) return;
  std::signal(SIGALRM, die);
  alarm(kGraceSeconds);
}

}  // namespace

bool interrupted() { return first_signal != 0; }

void throw_if_interrupted() {
  if (interrupted()) throw Interrupted();
}

void catch_interrupts() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // A signal that the caller ignores, as nohup does, stays ignored.
    if (std::signal(signal, on_signal) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  // A write past the limit on file size then fails with a message, as on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

void die_of_interrupt() {
  die(0);
  std::_Exit(128 + first_signal);
}

}  // namespace thrum::cli
