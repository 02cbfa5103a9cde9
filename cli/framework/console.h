// Messages and progress, on standard error. Any thread may use them. With THRUM_MESSAGES=json in
// the environment, each message is a line of JSON that tells its kind.
#pragma once

#include <chrono>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "base/feedback.h"

namespace thrum::cli {

// "thrum: MESSAGE" and "thrum: warning: MESSAGE", clear of any progress bar.
void say(std::string_view message);
void warn(std::string_view message);
// Why the program ends, and then what the user might do about it.
void report_error(std::string_view cause);
void hint(std::string_view advice);

// For libraries: messages come here, and Ctrl-C stops the work.
Feedback console_feedback();

// A bar that appears only once the work has proved long, and is wiped when this is destroyed.
// Where standard error is no terminal, it prints a plain line now and then, and with
// THRUM_PROGRESS=json in the environment a line of JSON ten times a second. With
// THRUM_PROGRESS=none it prints nothing.
class Progress {
 public:
  explicit Progress(std::string label);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  // `fraction` runs from 0 to 1, and is empty when the end is unknown. Throws Interrupted after
  // Ctrl-C, so work that reports progress can be stopped.
  void update(std::optional<double> fraction, std::string_view note = "");

 private:
  using Clock = std::chrono::steady_clock;

  std::string label_;
  std::mutex mutex_;
  Clock::time_point start_;
  Clock::time_point due_;
  bool shown_ = false;
};

}  // namespace thrum::cli
