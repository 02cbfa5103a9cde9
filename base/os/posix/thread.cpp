// Threads on POSIX systems.
#include "base/os/thread.h"

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <system_error>
#include <thread>

#include "base/error.h"

#ifdef __APPLE__
#include <dispatch/dispatch.h>
#else
#include <semaphore.h>
#endif

// atexit() with an argument, and the way to run such a handler early (Itanium C++ ABI, 3.3.6).
// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" int __cxa_atexit(void (*handler)(void*), void* argument, void* owner) noexcept;
extern "C" void __cxa_finalize(void* owner);
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

namespace thrum::os {
namespace {

void move_to_background(const char* name) {
  const sched_param none{};
#ifdef __APPLE__
  pthread_setschedparam(pthread_self(), SCHED_OTHER, &none);
  pthread_setname_np(name);
#else
  pthread_setschedparam(pthread_self(), SCHED_BATCH, &none);  // never preempts whoever wakes it
  pthread_setname_np(pthread_self(), name);
#endif
  sigset_t signals;
  sigfillset(&signals);
  for (const int own : {SIGSEGV, SIGBUS, SIGFPE, SIGILL}) sigdelset(&signals, own);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

}  // namespace

int available_cores() {
#ifdef CPU_COUNT
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
}

#ifdef __APPLE__  // which has no unnamed POSIX semaphores
struct Semaphore::State {
  dispatch_semaphore_t handle = dispatch_semaphore_create(0);
};

Semaphore::Semaphore() : state_(std::make_unique<State>()) {}
Semaphore::~Semaphore() { dispatch_release(state_->handle); }
void Semaphore::post() noexcept { dispatch_semaphore_signal(state_->handle); }
void Semaphore::wait() noexcept { dispatch_semaphore_wait(state_->handle, DISPATCH_TIME_FOREVER); }

void Semaphore::wait_for(std::chrono::milliseconds most) noexcept {
  dispatch_semaphore_wait(state_->handle,
                          dispatch_time(DISPATCH_TIME_NOW, std::chrono::nanoseconds(most).count()));
}

bool Semaphore::try_wait() noexcept {
  return dispatch_semaphore_wait(state_->handle, DISPATCH_TIME_NOW) == 0;
}
#else
struct Semaphore::State {
  sem_t handle{};
};

Semaphore::Semaphore() : state_(std::make_unique<State>()) { sem_init(&state_->handle, 0, 0); }
Semaphore::~Semaphore() { sem_destroy(&state_->handle); }
void Semaphore::post() noexcept { sem_post(&state_->handle); }
void Semaphore::wait() noexcept { sem_wait(&state_->handle); }

void Semaphore::wait_for(std::chrono::milliseconds most) noexcept {
  const std::chrono::nanoseconds until = std::chrono::system_clock::now().time_since_epoch() + most;
  const timespec deadline{static_cast<time_t>(until.count() / std::nano::den),
                          static_cast<long>(until.count() % std::nano::den)};
  sem_timedwait(&state_->handle, &deadline);
}

bool Semaphore::try_wait() noexcept { return sem_trywait(&state_->handle) == 0; }
#endif

struct BackgroundThread::State {
  std::function<void()> stop;
  std::thread thread;
  pid_t process = getpid();

  static void finish(void* self) {
    State& state = *static_cast<State*>(self);
    if (state.process != getpid()) return;  // a fork has the handler, but not the thread
    state.stop();
    state.thread.join();
  }
};

BackgroundThread::BackgroundThread(const char* name, std::function<void()> run,
                                   std::function<void()> stop)
    : state_(std::make_unique<State>()) {
  state_->stop = std::move(stop);
  try {
    state_->thread = std::thread([name, work = std::move(run)] {
      move_to_background(name);
      work();
    });
  } catch (const std::system_error& error) {
    throw Error(error.what());
  }
#ifdef __GLIBC__  // other C libraries cannot take a handler back
  __cxa_atexit(State::finish, state_.get(), state_.get());
#endif
}

BackgroundThread::~BackgroundThread() {
#ifdef __GLIBC__
  __cxa_finalize(state_.get());
#else
  State::finish(state_.get());
#endif
}

}  // namespace thrum::os
