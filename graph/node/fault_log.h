// How the audio thread names the nodes that went non-finite, and reports worker underruns.
#pragma once

#include <array>
#include <atomic>
#include <string>
#include <vector>

#include "graph/node/workers.h"

namespace thrum {

inline std::string describe_fault(const std::string& node) {
  return "node '" + node + "' went non-finite, and was silenced and reset";
}

class FaultLog {
 public:
  // On the audio thread. `path` outlives the log. Past the first few, faults go unnamed.
  void report(const std::string& path) noexcept {
    for (std::atomic<const std::string*>& slot : paths_) {
      const std::string* held = nullptr;
      if (slot.compare_exchange_strong(held, &path) || held == &path) return;
    }
  }

  void count_reused_take() noexcept { ++reused_takes_; }
  // `cause` outlives the log.
  void report_failure(const std::string& cause) noexcept { failure_ = &cause; }

  // On one other thread.
  WorkerUnderruns drain_underruns() {
    const std::string* cause = failure_.exchange(nullptr);
    return {reused_takes_.exchange(0), cause != nullptr ? *cause : ""};
  }

  std::vector<std::string> drain_faults() {
    std::vector<std::string> paths;
    for (std::atomic<const std::string*>& slot : paths_) {
      if (const std::string* path = slot.exchange(nullptr)) paths.push_back(*path);
    }
    return paths;
  }

 private:
  std::array<std::atomic<const std::string*>, 16> paths_{};
  std::atomic<std::int64_t> reused_takes_ = 0;
  std::atomic<const std::string*> failure_ = nullptr;
};

}  // namespace thrum
