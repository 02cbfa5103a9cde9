// What the engine knows of nodes whose work is too heavy for the audio thread, and is done ahead.
#pragma once

#include <cstdint>
#include <string>

namespace thrum {

// What such a node does when it needs work that is not done yet.
enum class RenderMode {
  kRealtime,  // it makes do with what it has, and counts that
  kOffline,   // it waits, and may then allocate and lock; so its sound is repeatable
};

enum class Readiness {
  kFirstTrigger,  // as far as that is cheap
  kFull,          // all that a worker would keep ready
};

// Where the workers fell short.
struct WorkerUnderruns {
  std::int64_t reused_takes = 0;  // triggers that played another take than their own
  std::string failure{};          // why a take could not be made, if one could not

  void add(const WorkerUnderruns& more) {
    reused_takes += more.reused_takes;
    if (failure.empty()) failure = more.failure;
  }
};

// For a warning.
inline std::string describe_reuse(std::int64_t triggers) {
  return std::to_string(triggers) + (triggers == 1 ? " trigger" : " triggers") +
         " outran a generator, and reused a take";
}

}  // namespace thrum
