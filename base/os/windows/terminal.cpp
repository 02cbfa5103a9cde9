// The Windows console, and its control events.
#include "base/os/terminal.h"

#include <fcntl.h>
#include <io.h>

#include <array>
#include <atomic>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <thread>

#include "base/os/windows/win32.h"

namespace thrum::os {
namespace {

std::atomic<bool> was_interrupted = false;
std::atomic<DWORD> grace_ms = 0;
std::atomic<UINT> shell_code_page = 0;

// The console outlives this program.
void restore_console() {
  if (shell_code_page != 0) SetConsoleOutputCP(shell_code_page);
}

// It runs on a thread of its own, and so may wait.
BOOL WINAPI on_control_event(DWORD /*event*/) {
  was_interrupted = true;
  Sleep(grace_ms);
  die_of_interrupt();
}

// No one call waits, with a timeout, for a line from a console, a pipe and a file alike. So a
// thread reads, and it is never stopped.
class InputReader {
 public:
  InputReader() { std::thread(&InputReader::run, this).detach(); }

  std::optional<std::string> take(std::chrono::milliseconds timeout) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, timeout, [&] { return ended_ || !bytes_.empty(); });
    if (ended_ && bytes_.empty()) return std::nullopt;
    changed_.notify_all();
    return std::exchange(bytes_, {});
  }

 private:
  void run() {
    std::array<char, 4096> piece{};
    for (bool more = true; more;) {
      DWORD count = 0;
      ReadFile(GetStdHandle(STD_INPUT_HANDLE), piece.data(), piece.size(), &count, nullptr);
      more = count > 0;
      std::unique_lock lock(mutex_);
      changed_.wait(lock, [&] { return bytes_.empty(); });
      bytes_.assign(piece.data(), count);
      ended_ = !more;
      changed_.notify_all();
    }
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::string bytes_;
  bool ended_ = false;
};

}  // namespace

void prepare_terminal() {
  for (std::FILE* stream : {stdout, stderr}) _setmode(_fileno(stream), _O_BINARY);
  shell_code_page = GetConsoleOutputCP();
  SetConsoleOutputCP(CP_UTF8);
  std::atexit(restore_console);
}

bool stderr_is_terminal() {
  HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
  DWORD mode = 0;
  return GetConsoleMode(console, &mode) != 0 &&
         SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

std::optional<int> terminal_columns() {
  CONSOLE_SCREEN_BUFFER_INFO screen{};
  if (GetConsoleScreenBufferInfo(GetStdHandle(STD_ERROR_HANDLE), &screen) == 0) return std::nullopt;
  return screen.srWindow.Right - screen.srWindow.Left + 1;
}

std::optional<std::string> read_input(std::chrono::milliseconds timeout) {
  static InputReader& reader = *new InputReader;
  return reader.take(timeout);
}

void catch_interrupts(std::chrono::seconds grace) {
  grace_ms = static_cast<DWORD>(std::chrono::milliseconds(grace).count());
  SetConsoleCtrlHandler(on_control_event, TRUE);
}

bool interrupted() { return was_interrupted; }

// This status is what makes cmd.exe stop a batch file.
void die_of_interrupt() {
  restore_console();
  ExitProcess(STATUS_CONTROL_C_EXIT);
}

}  // namespace thrum::os
