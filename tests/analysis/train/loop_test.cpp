// The shared loop, with a trainer that only counts and a clock that ticks once a step.
#include "analysis/train/loop.h"

#include <gmock/gmock.h>

#include <cmath>

#include "base/error.h"
#include "base/files/files.h"
#include "tests/support/files.h"

namespace thrum::train {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

struct Counter final : Trainer {
  Budget default_budget() const override { return {.minutes = 10}; }
  std::vector<std::string> loss_names() const override { return {"critic loss", "other loss"}; }
  std::map<std::string, std::string> settings() const override { return {{"width", width}}; }
  void start() override { draws.clear(); }
  void restore(const TensorFile& file) override { draws = file.tensors.at("draws").values; }
  TensorFile save() const override { return {{{"draws", {{draws.size()}, draws}}}}; }
  FitResult result() const override { return {std::to_string(draws.size()), {}, {}}; }

  std::vector<double> step(Step step) override {
    seconds += 1;
    progress.push_back(step.progress);
    draws.push_back(static_cast<float>(step.random.uniform()));
    return {step.index == fails_at ? NAN : 1.0 / (step.index + 1), -2};
  }

  std::string width = "16";
  std::int64_t fails_at = -1;
  double seconds = 0;
  std::vector<float> draws;
  std::vector<double> progress;
};

class Loop : public testing::Test {
 protected:
  // Returns what the loop said.
  std::string run(Counter& counter, std::size_t stop_at = 100'000) {
    std::string said;
    run_training(counter, options_, {},
                 {.say = [&](const std::string& line) { said += line + '\n'; },
                  .should_stop = [&] { return counter.draws.size() >= stop_at; },
                  .seconds = [&] { return counter.seconds; }});
    return said;
  }

  test::TempFolder folder_;
  TrainOptions options_{.patch_path = folder_ / "p.yaml", .budget = {.steps = 100}};
  Counter first_;
  Counter second_;
};

TEST_F(Loop, EndsAtWhicheverLimitComesFirst) {
  options_.budget = {.minutes = 0.5, .steps = 100};
  EXPECT_THAT(run(first_), HasSubstr("trained 30 steps in 0:30, critic loss 0.133, other loss -2"));
  EXPECT_DOUBLE_EQ(first_.progress[15], 0.5);
  options_.budget = {.minutes = 5, .steps = 10};
  run(second_);
  EXPECT_EQ(read_file(options_.patch_path), "10");
  EXPECT_TRUE(read_file(folder_ / "p.loss.png").starts_with("\x89PNG"));
}

TEST_F(Loop, ResumesWithTheSameDrawsAndTheBudgetThatIsLeft) {
  Counter whole;
  run(whole);
  EXPECT_THAT(run(first_, 40), HasSubstr("stopped after 40 steps"));
  EXPECT_EQ(read_file(options_.patch_path), "40");
  options_.resume = true;
  options_.budget = {};
  run(second_);
  EXPECT_EQ(second_.draws, whole.draws);
  EXPECT_DOUBLE_EQ(second_.progress.front(), 0.4);
}

TEST_F(Loop, AFailedRunLosesHalfAMinuteAtMost) {
  first_.fails_at = 89;
  EXPECT_THAT([&] { run(first_); }, ThrowsMessage<Error>(HasSubstr("no longer finite at step 90")));
  EXPECT_EQ(read_file(options_.patch_path), "60");
  options_.resume = true;
  EXPECT_THAT(run(second_), HasSubstr("resuming after step 60 and 1:00"));
}

TEST_F(Loop, RefusesACheckpointOfOtherSettingsOrADamagedOne) {
  run(first_, 5);
  options_.resume = true;
  second_.width = "32";
  EXPECT_THAT([&] { run(second_); }, ThrowsMessage<Error>(HasSubstr("with width 16, not 32")));
  const std::string whole = read_file(checkpoint_path(options_.patch_path));
  folder_.write("p.checkpoint.safetensors", whole.substr(0, whole.size() - 4));
  EXPECT_THAT([&] { run(first_); }, ThrowsMessage<Error>(HasSubstr("p.checkpoint.safetensors")));
}

TEST_F(Loop, KeepsAnUnfinishedCheckpointWhenResumeIsForgotten) {
  run(first_, 5);
  const std::string before = read_file(checkpoint_path(options_.patch_path));
  EXPECT_THAT(run(second_), HasSubstr("starts afresh"));
  EXPECT_EQ(read_file(checkpoint_path(options_.patch_path) + ".old"), before);
}

TEST_F(Loop, FindsAMissingFolderBeforeItTrains) {
  options_.patch_path = folder_.write("file", "") + "/p.yaml";
  EXPECT_THROW(run(first_), Error);
  EXPECT_THAT(first_.draws, testing::IsEmpty());
}

}  // namespace
}  // namespace thrum::train
