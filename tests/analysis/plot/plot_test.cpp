// Plots show each sound where it is, at its level, however long the whole.
#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <numbers>

#include "analysis/plot/sound_plot.h"

namespace thrum::plot {
namespace {

using testing::DoubleEq;
using testing::ElementsAre;

TEST(Axis, TicksAreRoundNumbers) {
  EXPECT_THAT((Axis{"", -0.27, 0.27}.ticks(4)), ElementsAre(DoubleEq(-0.2), 0, DoubleEq(0.2)));
  EXPECT_THAT((Axis{"", 30, 1000, true}.ticks(9)), ElementsAre(50, 100, 200, 500, 1000));
  EXPECT_THAT((Axis{"", 1, 1}.ticks(4)), ElementsAre());
}

TEST(Waveform, ALongSoundKeepsItsOnePeakInPlace) {
  std::vector<float> samples(1'000'000);
  samples[654'321] = -0.75;
  Waveform waveform(48000);
  for (std::size_t i = 0; i < samples.size(); i += 1000) waveform.add({&samples[i], 1000});
  EXPECT_LE(waveform.extents().size(), 4096);
  EXPECT_EQ(waveform.extents().at(654'321 / waveform.span_frames()).low, -0.75);
  EXPECT_EQ(waveform.peak(), 0.75);
}

TEST(Spectrogram, AToneShowsAtItsTimePitchAndLevelEvenInOppositePhases) {
  constexpr int kRate = 8000;
  for (const int seconds : {1, 60}) {
    std::vector<float> left(seconds * kRate);
    std::vector<float> right(left.size());
    for (std::size_t i = left.size() / 2; i < left.size(); ++i) {
      left[i] = 0.1 * std::sin(2 * std::numbers::pi * 1000 * i / kRate);
      right[i] = -left[i];
    }
    Spectrogram picture(kRate, 2);
    for (std::size_t i = 0; i < left.size(); i += 500) {
      picture.add(std::array<const float*, 2>{&left[i], &right[i]}, 500);
    }
    picture.finish();

    const int row = picture.frequency_axis().position(1000) * Spectrogram::kRows;
    const int columns = picture.columns();
    EXPECT_LE(columns, 1536);
    EXPECT_NEAR(picture.level_db(columns * 0.53, row), -20, 1.5);
    EXPECT_LT(picture.level_db(columns * 0.47, row), -100);
    EXPECT_LT(picture.level_db(columns * 0.75, row + 40), -80);
  }
}

TEST(SoundPlot, DrawsOneFrameOfSilenceAndATitleThatIsNotUtf8) {
  const auto draw = [](float sample) {
    SoundPlot plot(48000, {"out"});
    plot.add(std::array<const float*, 1>{&sample}, 1);
    return std::move(plot).png("caf\xE9");
  };
  EXPECT_THAT(draw(0), testing::StartsWith("\x89PNG"));
  EXPECT_TRUE(draw(0) == draw(0));
  EXPECT_FALSE(draw(0) == draw(1));
}

}  // namespace
}  // namespace thrum::plot
