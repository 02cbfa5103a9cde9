// libFuzzer's entry point. THRUM_FUZZ in the environment names the target.
#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>

#include "base/error.h"
#include "targets.h"

namespace thrum::fuzz {
namespace {

const Target& chosen_target() {
  const char* name = std::getenv("THRUM_FUZZ");
  const auto target = std::ranges::find(targets(), name != nullptr ? name : "", &Target::name);
  if (target == targets().end()) throw std::invalid_argument("THRUM_FUZZ names no target");
  return *target;
}

}  // namespace
}  // namespace thrum::fuzz

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const thrum::fuzz::Target& target = thrum::fuzz::chosen_target();
  try {
    target.run({reinterpret_cast<const char*>(data), size});
  } catch (const thrum::Error&) {
    // A refusal is a right answer.
  }
  return 0;
}
