// Terminals and signals on POSIX systems.
#include "base/os/terminal.h"

#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>

namespace thrum::os {
namespace {

std::atomic<int> first_signal = 0;
std::atomic<unsigned> grace_seconds = 0;

void die(int /*signal*/) {
  std::signal(first_signal, SIG_DFL);
  std::raise(first_signal);
}

// Later signals change nothing: `timeout` sends each twice, to the process and to its group.
void on_signal(int signal) {
  int none = 0;
  if (!first_signal.compare_exchange_strong(none, signal)) return;
  std::signal(SIGALRM, die);
  alarm(grace_seconds);
}

// A background job that reads its terminal is suspended.
bool in_background() {
  const pid_t foreground = tcgetpgrp(STDIN_FILENO);
  return foreground >= 0 && foreground != getpgrp();
}

}  // namespace

void prepare_terminal() {}

bool stderr_is_terminal() { return isatty(STDERR_FILENO) != 0; }

std::optional<int> terminal_columns() {
  winsize size{};
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0) return std::nullopt;
  return size.ws_col;
}

std::optional<std::string> read_input(std::chrono::milliseconds timeout) {
  pollfd input{.fd = in_background() ? -1 : STDIN_FILENO, .events = POLLIN, .revents = 0};
  if (poll(&input, 1, static_cast<int>(timeout.count())) <= 0) return "";
  std::array<char, 4096> bytes{};
  const ssize_t count = read(STDIN_FILENO, bytes.data(), bytes.size());
  if (count < 0 && (errno == EINTR || errno == EAGAIN)) return "";
  if (count <= 0) return std::nullopt;
  return std::string(bytes.data(), count);
}

void catch_interrupts(std::chrono::seconds grace) {
  grace_seconds = static_cast<unsigned>(grace.count());
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // A signal that the caller ignores, as nohup does, stays ignored.
    if (std::signal(signal, on_signal) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  // A write past the limit on file size then fails with a message, as on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

bool interrupted() { return first_signal != 0; }

void die_of_interrupt() {
  die(0);
  std::_Exit(128 + first_signal);
}

}  // namespace thrum::os
