// The texture node, and through it the splicer and the choice of joins.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "tests/support/measure.h"
#include "tests/support/repetition.h"
#include "tests/support/textures.h"

namespace thrum::test {
namespace {

using testing::HasSubstr;

constexpr int kRate = 8000;

Playing with_file(const std::vector<Samples>& channels, std::uint64_t seed = 0) {
  return {.rate = kRate, .seed = seed, .files = {{"a.wav", wav_bytes(channels, kRate)}}};
}

// Noise with one swell of 26 dB, in 8 s.
Samples swell() {
  Samples x = white_noise(8 * kRate);
  for (std::size_t i = 0; i < x.size(); ++i) {
    x[i] *= 0.02 * std::pow(20, std::exp(-std::pow((i - 4.0 * kRate) / kRate, 2)));
  }
  return x;
}

TEST(TextureNode, GivesARareSwellItsShareWithoutStepsOfLevel) {
  const Samples file = swell();
  const Samples x = play_node("type: texture, file: a.wav", 240 * kRate, with_file({file}));
  EXPECT_NEAR(decibels(rms(x) / rms(file)), 0, 1);
  constexpr int kWindow = kRate / 20;
  for (std::size_t i = kWindow; i + kWindow < x.size(); i += kWindow) {
    ASSERT_NEAR(decibels(rms({&x[i], kWindow}) / rms({&x[i - kWindow], kWindow})), 0, 4.5) << i;
  }
}

TEST(TextureNode, CrossfadesKeepTheLevelOfNoiseAndDoNotClickOnATone) {
  const std::string node = "type: texture, file: a.wav, stretch: 100 ms, detune: 0";
  const Samples noise = white_noise(2 * kRate);
  EXPECT_NEAR(decibels(rms(play_node(node, 20 * kRate, with_file({noise}))) / rms(noise)), 0, 0.15);
  const Samples tone = sine(2 * kRate, 103.7, kRate);
  EXPECT_LT(max_step(play_node(node, 20 * kRate, with_file({tone}))), 1.3 * max_step(tone));
}

TEST(TextureNode, NeitherLoopsNorRepeatsAnotherSeed) {
  const Samples file = white_noise(2 * kRate);
  const std::string node = "type: texture, file: a.wav, stretch: 300 ms";
  const Samples x = play_node(node, 8 * kRate, with_file({file}));
  const std::span<const float> second(x.data(), kRate / 2);
  EXPECT_LT(best_match(second, std::span(x).subspan(kRate)), 0.3);
  EXPECT_LT(best_match(second, play_node(node, 4 * kRate, with_file({file}, 1))), 0.3);
}

TEST(TextureNode, ShortStretchesRepeatNoPhraseOfTheFile) {
  const Playing how = with_file({crackle(4, kRate)});
  const auto repeats = [&](const std::string& stretch) {
    return repetition(play_node("type: texture, file: a.wav, stretch: " + stretch, 30 * kRate, how),
                      kRate);
  };
  EXPECT_GT(repeats("1 s"), 0.6);
  // Cracks that never repeat still match a little by chance.
  EXPECT_LT(repeats("120 ms"), repetition(crackle(30, kRate), kRate) + 0.05);
}

TEST(TextureNode, FollowsPitchAndKeepsChannelsApart) {
  const Playing how = with_file({sine(kRate, 500, kRate), sine(kRate, 800, kRate)});
  const std::string node = "type: texture, file: a.wav, pitch: 1.5, detune: 0, gain: 0.5";
  EXPECT_NEAR(amplitude_at(play_node(node, kRate, how, "left"), 750, kRate), 0.5, 0.02);
  EXPECT_NEAR(amplitude_at(play_node(node, kRate, how, "right"), 1200, kRate), 0.5, 0.02);
  EXPECT_NEAR(amplitude_at(play_node(node, kRate, how), 1200, kRate), 0.25, 0.02);
}

TEST(TextureNode, NamesAFileThatItCannotUse) {
  const auto error = [](const std::string& params, int frames) {
    return compile_error("nodes: {it: {type: texture, " + params + "}}\noutputs: {out: it}",
                         with_file({white_noise(frames)}));
  };
  EXPECT_THAT(error("file: a.wav", 100), HasSubstr("shorter than"));
  EXPECT_THAT(error("file: a.wav, statistics: gone.safetensors", 8000), HasSubstr("gone"));
  EXPECT_EQ(peak(play_node("type: texture, file: a.wav", kRate, with_file({Samples(320)}))), 0);
}

}  // namespace
}  // namespace thrum::test
