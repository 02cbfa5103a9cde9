// Runs each fuzz target on its seeds. Those named bad-* must be refused, and the rest accepted.
#include "base/error.h"
#include "base/files/files.h"
#include "targets.h"
#include "tests/support/files.h"

namespace thrum::fuzz {
namespace {

namespace fs = std::filesystem;

std::string refusal(const Target& target, const fs::path& seed) {
  try {
    target.run(read_file(seed));
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

TEST(Fuzz, EachTargetTakesItsGoodSeedsAndRefusesItsBadOnes) {
  for (const Target& target : targets()) {
    const fs::path folder = test::source_path("tests/fuzz/seeds") / target.name;
    EXPECT_FALSE(fs::is_empty(folder)) << folder;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
      const fs::path& seed = entry.path();
      const std::string cause = refusal(target, seed);
      EXPECT_EQ(!cause.empty(), seed.filename().string().starts_with("bad-")) << seed << cause;
    }
  }
}

}  // namespace
}  // namespace thrum::fuzz
