// Reads standard input without blocking.
#include "cli/play/play_keyboard.h"

#include <fmt/core.h>

#include <utility>

#include <thread>
#include "base/os/terminal.h"
#include "base/text.h"

namespace thrum::cli {
namespace {

constexpr std::size_t kLongestLine = 1024;

}  // namespace

std::vector<std::string> Keyboard::read_lines(std::chrono::milliseconds patience) {
  if (ended_) {
    std::this_thread::sleep_for(patience);
    return {};
  }
  const std::optional<std::string> bytes = os::read_input(patience);
  std::vector<std::string> lines;
  ended_ = !bytes;
  if (ended_ && !unfinished_.empty()) lines.push_back(unfinished_);
  for (const char byte : bytes.value_or("")) {
    if (byte == '\n') {
      lines.push_back(std::exchange(unfinished_, {}));
    } else if (unfinished_.size() < kLongestLine) {
      unfinished_ += byte;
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
