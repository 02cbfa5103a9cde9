// From the start page to delivered files, by the keys that a designer would press.
#include <ebur128.h>

#include "delivery_fixture.h"
#include "editor/playback/take.h"

namespace thrum::editor {
namespace {

double loudness_lufs(const Audio& mono) {
  ebur128_state* meter = ebur128_init(1, mono.rate, EBUR128_MODE_I);
  ebur128_add_frames_float(meter, mono.channels.at(0).data(), mono.frames());
  double lufs = 0;
  ebur128_loudness_global(meter, &lufs);
  ebur128_destroy(&meter);
  return lufs;
}

class DesignersDay : public DeliveryWindow {
 protected:
  // An action is one key or one typed phrase.
  void act(Qt::Key code, Qt::KeyboardModifiers keys = {}) {
    ++actions_;
    QTest::keyClick(focus(), code, keys);
    settle();
  }
  void act(const QString& phrase) {
    ++actions_;
    QTest::keyClicks(focus(), phrase);
  }

  int actions_ = 0;
};

TEST_F(DesignersDay, FiveGravelStepsAreFoundMutatedChosenAndExportedInFifteenActions) {
  wants_play_view_ = true;
  act("gravel footstep");
  act(Qt::Key_Return);
  ASSERT_THAT(session_->document().path(), testing::EndsWith("footsteps/gravel.yaml"));
  std::vector<test::Samples> chosen;
  for (int i = 0; i < 5; ++i) {
    act(Qt::Key_M);
    act(Qt::Key_T);
    chosen.push_back(session_->player().takes().back().audio->channels.at(0));
  }
  EXPECT_EQ(session_->player().moved_inputs().size(), 3);
  shoot(window_.get(), "day_chosen");
  act(Qt::Key_T, Qt::ControlModifier);
  act("-30");
  act(Qt::Key_Return);
  ASSERT_TRUE(job_ends());
  EXPECT_LE(actions_, 15);

  ASSERT_FALSE(fs::exists(folder_ / "gravel-takes/gravel_006.wav"));
  for (int i = 0; i < 5; ++i) {
    const Audio file =
        read_audio(folder_ / "gravel-takes/gravel_00" + std::to_string(i + 1) + ".wav");
    EXPECT_NEAR(loudness_lufs(file), -30, 0.5);
    // It is the chosen take, but for its gain.
    const float gain = test::peak(file.channels[0]) / test::peak(chosen[i]);
    for (float& sample : chosen[i]) sample *= gain;
    EXPECT_LT(test::max_difference(file.channels[0], chosen[i]), 1e-6);
  }
}

}  // namespace
}  // namespace thrum::editor
