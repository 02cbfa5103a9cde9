// Finds and plays the patches in patches/.
#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "graph/patch/patch.h"
#include "tests/support/play.h"

namespace thrum::test {

inline constexpr int kSecond = 48000;

// Which of the rules in docs/contributing/adding-a-patch.md a patch is held to. Its folder decides.
enum class Tier {
  kPart,      // only serves other patches
  kFitted,    // as `fit` or `train` wrote it
  kDesigned,  // all of them
};

// Patches are named as in "doors/knock". This lists those of `lowest` and above, sorted.
std::vector<std::string> library_patches(Tier lowest);
std::string folder_of(const std::string& name);
std::string patch_path(const std::string& name);
Patch read_patch(const std::string& name);

// A test that runs for each of some patches.
class PatchTest : public testing::TestWithParam<std::string> {
 public:
  static std::string label(const testing::TestParamInfo<std::string>& test);
};

using Channels = std::vector<Samples>;

double peak_of(const Channels& sound);

class Player {
 public:
  // `settings` are as for `--set`.
  explicit Player(const std::string& name, const std::vector<std::string>& settings = {});

  const Program& program() const { return instance_.program(); }
  Instance& instance() { return instance_; }

  // Starts afresh, with the inputs at their defaults.
  Player& restart(std::uint64_t seed);
  Player& set(const std::string& input, double value);
  // Fires the triggers as a render does at time 0.
  Player& fire();
  // Plays for this long, or less if a one-shot dies away first. A fault fails the test.
  Channels listen(double seconds);

 private:
  Instance instance_;
};

}  // namespace thrum::test
