// Reads standard input without blocking.
#include "cli/play/play_keyboard.h"

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <utility>

#include "base/text.h"

namespace thrum::cli {
namespace {

constexpr std::size_t kLongestLine = 1024;

// A background job that reads its terminal is suspended.
bool in_background() {
  const pid_t foreground = tcgetpgrp(STDIN_FILENO);
  return foreground >= 0 && foreground != getpgrp();
}

}  // namespace

std::vector<std::string> Keyboard::read_lines(std::chrono::milliseconds patience) {
  pollfd input{.fd = ended_ || in_background() ? -1 : STDIN_FILENO, .events = POLLIN, .revents = 0};
  if (poll(&input, 1, patience.count()) <= 0) return {};
  std::array<char, 4096> bytes{};
  const ssize_t count = read(STDIN_FILENO, bytes.data(), bytes.size());
  if (count < 0 && (errno == EINTR || errno == EAGAIN)) return {};
  std::vector<std::string> lines;
  ended_ = count <= 0;
  if (ended_ && !unfinished_.empty()) lines.push_back(unfinished_);
  for (ssize_t i = 0; i < count; ++i) {
    if (bytes[i] == '\n') {
      lines.push_back(std::exchange(unfinished_, {}));
    } else if (unfinished_.size() < kLongestLine) {
      unfinished_ += bytes[i];
    }
  }
  return lines;
}

void obey_line(std::string_view line, LiveEngine& engine) {
  bool taken = false;
  if (trim(line).empty()) {
    taken = engine.fire_triggers();
  } else {
    const std::size_t equals = line.find('=');
    const auto program = engine.program();
    const Input& input = program->inputs[find_input(program->inputs, trim(line.substr(0, equals)))];
    const bool has_value = equals != std::string_view::npos;
    if (!has_value && input.type != Input::Type::kTrigger) {
      throw Error(fmt::format("input '{0}' needs a value: type {0}=VALUE", input.name));
    }
    taken = engine.set(input.name,
                       has_value ? input.parse(line.substr(equals + 1)) : input.default_value);
  }
  if (!taken) throw Error("lines are coming faster than they can be played; one was dropped");
}

}  // namespace thrum::cli
