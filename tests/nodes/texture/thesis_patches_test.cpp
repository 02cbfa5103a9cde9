// The fan, the wind and the rain, at their defaults and at every corner of their inputs.
#include <fmt/core.h>

#include "nodes/registry.h"
#include "tests/support/files.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

class ThesisPatch : public testing::TestWithParam<std::string> {
 protected:
  std::shared_ptr<const Program> compile(const std::vector<std::string>& settings = {}) const {
    return compile_file(source_path("patches/thesis/" + GetParam() + ".yaml"), builtin_nodes(),
                        {.settings = settings});
  }

  Samples render(const std::vector<std::string>& settings = {}) const {
    Instance instance(compile(settings));
    return play(instance, 5 * 48000)[0];
  }
};

TEST_P(ThesisPatch, IsEndlessAndGrowsWithItsFirstInput) {
  const auto program = compile();
  EXPECT_EQ(program->warnings, std::vector<std::string>{});
  EXPECT_TRUE(Instance(program).endless());
  const double usual = rms(render());
  EXPECT_NEAR(decibels(usual), -23, 4);
  EXPECT_LT(rms(render({program->inputs[0].name + "=0.2"})), usual * 0.8);
  EXPECT_GT(rms(render({program->inputs[0].name + "=1"})), usual / 0.8);
}

TEST_P(ThesisPatch, NeverClips) {
  const std::vector<Input> inputs = compile()->inputs;
  for (unsigned corner = 0; corner < 1U << inputs.size(); ++corner) {
    std::vector<std::string> settings;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      const Range range = inputs[i].range;
      settings.push_back(
          fmt::format("{}={}", inputs[i].name, (corner >> i & 1) != 0 ? range.max : range.min));
    }
    EXPECT_LT(peak(render(settings)), 0.8) << testing::PrintToString(settings);
  }
}

INSTANTIATE_TEST_SUITE_P(Patches, ThesisPatch, testing::Values("fan", "wind", "rain"),
                         [](const auto& patch) { return patch.param; });

}  // namespace
}  // namespace thrum::test
