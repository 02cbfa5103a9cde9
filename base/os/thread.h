// What the standard library lacks for threads, and stand-ins for a system that has none.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <mutex>

namespace thrum::os {

#ifdef __wasi__
inline constexpr bool kHasThreads = false;

struct Mutex {
  void lock() {}
  void unlock() {}
};

struct Lock {
  explicit Lock(Mutex& /*mutex*/) {}
};
#else
inline constexpr bool kHasThreads = true;

using Mutex = std::mutex;
using Lock = std::scoped_lock<std::mutex>;
#endif

// How many this process may use.
int available_cores();

// Unlike std::counting_semaphore, it promises that post() never locks or allocates.
class Semaphore {
 public:
  Semaphore();
  ~Semaphore();

  void post() noexcept;
  // These may return early.
  void wait() noexcept;
  void wait_for(std::chrono::milliseconds most) noexcept;
  bool try_wait() noexcept;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// A thread of ordinary priority, whatever its maker has, that takes none of the host's signals.
class BackgroundThread {
 public:
  // `stop` must make `run` return. It is called on destruction, or before the process exits and
  // destroys what the thread uses. Throws Error.
  BackgroundThread(const char* name, std::function<void()> run, std::function<void()> stop);
  // Waits for the thread.
  ~BackgroundThread();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace thrum::os
