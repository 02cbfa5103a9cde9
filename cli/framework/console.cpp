// Each message or bar is a single write, so those of several threads do not mix.
#include "cli/framework/console.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "base/json.h"
#include "base/os/process.h"
#include "base/os/terminal.h"
#include "cli/framework/interrupt.h"

namespace thrum::cli {
namespace {

using namespace std::chrono_literals;

constexpr auto kBarDelay = 500ms;
constexpr auto kBarInterval = 100ms;
constexpr auto kLineDelay = 2s;
constexpr auto kLineInterval = 10s;
constexpr int kBarColumns = 24;

bool is_set_to(const char* variable, std::string_view value) {
  return os::environment(variable) == value;
}

bool progress_is_json() { return is_set_to("THRUM_PROGRESS", "json"); }

bool on_terminal() {
  static const bool answer = !progress_is_json() && !is_set_to("THRUM_MESSAGES", "json") &&
                             os::stderr_is_terminal() && !is_set_to("TERM", "dumb");
  return answer;
}

void put(std::string_view text) {
  const std::string line = (on_terminal() ? "\r\033[K" : "") + std::string(text);
  std::fwrite(line.data(), 1, line.size(), stderr);
}

// Cuts `line` to the terminal's width, since one that wrapped could not be erased.
std::string fit_terminal(std::string line) {
  std::size_t end = os::terminal_columns().value_or(80) - 1;
  while (end > 0 && end < line.size() && (line[end] & 0xC0) == 0x80) --end;
  line.resize(std::min(end, line.size()));
  return line;
}

std::string describe_progress(double fraction, double elapsed_seconds) {
  std::string text;
  if (on_terminal()) {
    text = fmt::format(" [{:-<{}}]", std::string(fraction * kBarColumns, '#'), kBarColumns);
  }
  text += fmt::format(" {}%", static_cast<int>(100 * fraction));
  if (fraction > 1e-4) {
    const long left = std::lround(elapsed_seconds * (1 - fraction) / fraction);
    text += fmt::format(", {}:{:02} left", left / 60, left % 60);
  }
  return text;
}

// One line of progress under THRUM_PROGRESS=json. The fraction is null while the end is unknown.
std::string progress_json(std::optional<double> fraction, std::string_view text) {
  const bool known = fraction && std::isfinite(*fraction);
  return fmt::format("{{\"fraction\": {}, \"text\": {}}}\n",
                     known ? fmt::format("{:.4f}", std::clamp(*fraction, 0.0, 1.0)) : "null",
                     json_string(text));
}

void put_message(std::string_view kind, std::string_view prefix, std::string_view text) {
  put(is_set_to("THRUM_MESSAGES", "json")
          ? fmt::format("{{\"kind\": {}, \"text\": {}}}\n", json_string(kind), json_string(text))
          : fmt::format("{}{}\n", prefix, text));
}

}  // namespace

void say(std::string_view message) { put_message("note", "thrum: ", message); }

void warn(std::string_view message) { put_message("warning", "thrum: warning: ", message); }

void report_error(std::string_view cause) { put_message("error", "thrum: ", cause); }

void hint(std::string_view advice) { put_message("hint", "", advice); }

Feedback console_feedback() { return {say, warn, throw_if_interrupted}; }

Progress::Progress(std::string label)
    : label_(std::move(label)),
      start_(Clock::now()),
      due_(start_ + (progress_is_json() ? 0ms
                     : on_terminal()    ? kBarDelay
                                        : kLineDelay)) {
  if (is_set_to("THRUM_PROGRESS", "none")) due_ = Clock::time_point::max();
}

Progress::~Progress() {
  if (shown_ && on_terminal()) put("");
}

void Progress::update(std::optional<double> fraction, std::string_view note) {
  throw_if_interrupted();
  const std::unique_lock lock(mutex_, std::try_to_lock);
  const Clock::time_point now = Clock::now();
  if (!lock || now < due_) return;
  due_ = now + (on_terminal() || progress_is_json() ? kBarInterval : kLineInterval);
  shown_ = true;

  std::string line = label_;
  if (fraction && std::isfinite(*fraction)) {
    line += describe_progress(std::clamp(*fraction, 0.0, 1.0),
                              std::chrono::duration<double>(now - start_).count());
  }
  if (!note.empty()) line += fmt::format(" ({})", note);
  if (progress_is_json()) return put(progress_json(fraction, line));
  put(on_terminal() ? fit_terminal(line) : line + '\n');
}

}  // namespace thrum::cli
