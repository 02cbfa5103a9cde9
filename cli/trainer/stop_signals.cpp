#include "cli/trainer/stop_signals.h"

#include <pthread.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <thread>

namespace thrum::cli {
namespace {

// `timeout` sends each signal twice, so a second one counts only after a pause.
constexpr std::chrono::seconds kPause{1};

std::atomic<bool> is_deferred = false;
std::atomic<bool> is_asked = false;

void wait_for(sigset_t signals) {
  std::chrono::steady_clock::time_point first;
  for (int signal = 0; sigwait(&signals, &signal) == 0;) {
    const auto now = std::chrono::steady_clock::now();
    if (is_deferred && !is_asked.exchange(true)) first = now;
    if (is_asked && now - first < kPause) continue;
    pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
    std::raise(signal);
  }
}

}  // namespace

void watch_stop_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler != SIG_IGN) sigaddset(&signals, signal);
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread(wait_for, signals).detach();
}

void defer_stop_signals() { is_deferred = true; }

bool stop_asked() { return is_asked; }

}  // namespace thrum::cli
