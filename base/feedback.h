// The callbacks through which long-running work sends messages to its caller, and is cancelled.
#pragma once

#include <functional>
#include <string>

namespace thrum {

struct Feedback {
  using Message = std::function<void(const std::string&)>;

  Message say = [](const std::string& /*message*/) {};
  Message warn = [](const std::string& /*message*/) {};
  // Called now and then. To cancel the work, throw from it.
  std::function<void()> poll = [] {};
};

}  // namespace thrum
