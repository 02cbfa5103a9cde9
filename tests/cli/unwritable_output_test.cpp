// Work that takes minutes checks its output first. The recording here is damaged, so a command that
// read it before that check would name it.
#include <gmock/gmock.h>

#include <filesystem>

#include "analysis/fit/methods.h"
#include "tests/support/command.h"

namespace thrum::test {
namespace {

void expect_output_checked_first(const std::string& command, const std::string& method) {
  SCOPED_TRACE(command + ' ' + method);
  const TempFolder folder;
  std::filesystem::create_directory(folder / "takes");
  folder.write("takes/bad.wav", "not audio");
  const auto error_for = [&](const std::string& output) {
    const Outcome outcome = run_thrum({command, method, "takes", "-o", output}, {folder.path()});
    EXPECT_EQ(outcome.status, 1);
    return outcome.err;
  };
  EXPECT_EQ(error_for("gone/a.yaml"),
            "thrum: cannot write 'gone/a.yaml': the folder 'gone' does not exist\n");
  EXPECT_THAT(error_for("a.yaml"), testing::HasSubstr("bad.wav"));
}

TEST(UnwritableOutput, EveryFitMethodRefusesItBeforeReading) {
  ASSERT_FALSE(fit_methods().empty());
  for (const FitMethod& method : fit_methods()) expect_output_checked_first("fit", method.name);
}

TEST(UnwritableOutput, EveryTrainerRefusesItBeforeReading) {
  if (!std::filesystem::exists(thrum_path() + "-train")) GTEST_SKIP() << "thrum-train is not built";
  for (const char* method : {"noiseband", "wavegan", "hifi-wavegan", "specsingan", "classifier"}) {
    expect_output_checked_first("train", method);
  }
}

}  // namespace
}  // namespace thrum::test
