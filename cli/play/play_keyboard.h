// The lines that are typed, or piped in, while `thrum play` runs.
#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "runtime/live/live_engine.h"

namespace thrum::cli {

class Keyboard {
 public:
  // The lines that are complete within `patience`. With no input, or after its end, it only waits.
  std::vector<std::string> read_lines(std::chrono::milliseconds patience);

 private:
  std::string unfinished_;
  bool ended_ = false;
};

// An empty line fires every trigger, a trigger's name fires that one, and NAME=VALUE sets an input.
// Throws Error.
void obey_line(std::string_view line, LiveEngine& engine);

}  // namespace thrum::cli
