// A learned texture that is held still must not come round again.
#include "tests/support/repetition.h"

#include <gtest/gtest.h>

#include "base/files/files.h"
#include "graph/compiler/compile.h"
#include "nodes/registry.h"
#include "tests/support/files.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

Samples thunder(std::vector<std::string> settings) {
  const std::string path = source_path("patches/neural/thunder.yaml");
  Instance instance(
      compile_text(read_file(path), path, builtin_nodes(), {.settings = std::move(settings)}));
  return play(instance, 15 * 48000)[0];
}

TEST(Library, SteadyThunderDoesNotLoop) {
  const Samples looping = thunder({"net.shuffle=0"});
  const Samples shuffled = thunder({});
  EXPECT_GT(repetition(looping, 48000), 0.9);
  EXPECT_LT(repetition(shuffled, 48000), 0.45);
  EXPECT_NEAR(band_level_db(shuffled, 200, 8000, 48000), band_level_db(looping, 200, 8000, 48000),
              1);
}

}  // namespace
}  // namespace thrum::test
