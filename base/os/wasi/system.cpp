// WebAssembly with WASI has one process, one thread and no installation. Its files are POSIX's.
#include <cstdint>
#include <cstdlib>

#include "base/os/process.h"
#include "base/os/thread.h"

// Emscripten's exception runtime, the only one that Debian has, is built to expect these.
extern "C" {
std::uintptr_t __stack_chk_guard = 0x2F8A4C00;
void __stack_chk_fail() { std::abort(); }
}

namespace thrum::os {

int process_id() { return 1; }

std::string environment(const std::string& name) {
  const char* value = std::getenv(name.c_str());
  return value != nullptr ? value : "";
}

std::string own_binary() { return ""; }

int available_cores() { return 1; }

struct Semaphore::State {};

Semaphore::Semaphore() = default;
Semaphore::~Semaphore() = default;
void Semaphore::post() noexcept {}
void Semaphore::wait() noexcept {}
void Semaphore::wait_for(std::chrono::milliseconds /*most*/) noexcept {}
bool Semaphore::try_wait() noexcept { return false; }

struct BackgroundThread::State {};

BackgroundThread::BackgroundThread(const char* /*name*/, std::function<void()> /*run*/,
                                   std::function<void()> /*stop*/) {
  throw Error("WebAssembly has no threads");
}

BackgroundThread::~BackgroundThread() = default;

}  // namespace thrum::os
