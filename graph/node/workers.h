// What the engine knows of nodes whose work is too heavy for the audio thread, and is done ahead.
#pragma once

#include <cstdint>
#include <string>

#include "base/text.h"

namespace thrum {

// What such a node does when it needs work that is not done yet.
enum class RenderMode {
  kRealtime,  // it uses what is cached, and counts an underrun
  kOffline,   // it waits, and may then allocate and lock; so its sound is repeatable
};

enum class Readiness {
  kFirstTrigger,  // enough for one trigger, if that is cheap
  kFull,          // a full cache
};

// Takes that a worker was late with, or failed to make.
struct WorkerUnderruns {
  std::int64_t reused_takes = 0;  // triggers that played another take than their own
  std::string failure{};          // why a take could not be made, if one could not

  void add(const WorkerUnderruns& more) {
    reused_takes += more.reused_takes;
    if (failure.empty()) failure = more.failure;
  }
};

// The warning for WorkerUnderruns::reused_takes.
inline std::string describe_reuse(std::int64_t triggers) {
  return plural(triggers, "trigger") + " outran a generator, and reused a take";
}

}  // namespace thrum
