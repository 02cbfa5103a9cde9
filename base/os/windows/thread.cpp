// Threads on Windows. A new one has ordinary priority there, and a process that exits ends its
// threads before it unloads their libraries.
#include "base/os/thread.h"

#include <algorithm>
#include <climits>
#include <system_error>
#include <thread>

#include "base/error.h"
#include "base/os/windows/win32.h"

namespace thrum::os {

int available_cores() {
  return static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
}

struct Semaphore::State {
  Handle handle{CreateSemaphoreW(nullptr, 0, LONG_MAX, nullptr)};
};

Semaphore::Semaphore() : state_(std::make_unique<State>()) { check(state_->handle != nullptr); }
Semaphore::~Semaphore() = default;
void Semaphore::post() noexcept { ReleaseSemaphore(state_->handle.get(), 1, nullptr); }
void Semaphore::wait() noexcept { WaitForSingleObject(state_->handle.get(), INFINITE); }

void Semaphore::wait_for(std::chrono::milliseconds most) noexcept {
  WaitForSingleObject(state_->handle.get(), static_cast<DWORD>(most.count()));
}

bool Semaphore::try_wait() noexcept {
  return WaitForSingleObject(state_->handle.get(), 0) == WAIT_OBJECT_0;
}

struct BackgroundThread::State {
  std::function<void()> stop;
  std::thread thread;
};

BackgroundThread::BackgroundThread(const char* /*name*/, std::function<void()> run,
                                   std::function<void()> stop)
    : state_(std::make_unique<State>()) {
  state_->stop = std::move(stop);
  try {
    state_->thread = std::thread([work = std::move(run)] {
      SetThreadPriorityBoost(GetCurrentThread(), TRUE);  // never preempts whoever wakes it
      work();
    });
  } catch (const std::system_error& error) {
    throw Error(error.what());
  }
}

BackgroundThread::~BackgroundThread() {
  state_->stop();
  state_->thread.join();
}

}  // namespace thrum::os
