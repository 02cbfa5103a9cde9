// The gesture node against a model whose every number is known.
#include <gmock/gmock.h>

#include <cmath>

#include "base/error.h"
#include "base/random.h"
#include "tests/support/example_gesture.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

using testing::HasSubstr;

constexpr int kRate = 48000;

Playing with(const gesture::Model& model, std::vector<Cue> cues = {{0, "hit"}}, int seed = 0) {
  return {.seed = static_cast<std::uint64_t>(seed),
          .cues = std::move(cues),
          .files = {{"a.gesture", encode(model)}}};
}

Samples play_example(const std::string& params, double seconds,
                     const Playing& how = with(example_gesture())) {
  return play_node("type: gesture, file: a.gesture, " + params, seconds * kRate, how);
}

std::span<const float> part(const Samples& x, double from, double to) {
  return std::span(x).subspan(from * kRate, (to - from) * kRate);
}

double last_sound_seconds(const Samples& x) {
  const auto last =
      std::find_if(x.rbegin(), x.rend(), [](float at) { return std::abs(at) > 0.02; });
  return 1.0 * (x.rend() - last) / kRate;
}

TEST(GestureNode, PlaysTheLevelsOfItsModelFromTheFirstBlock) {
  const Samples x = play_example("trigger: hit, variation: 0", 0.3);
  EXPECT_GT(peak(std::span(x).first(64)), 0.1);
  const auto body = part(x, 0.01, 0.14);
  EXPECT_NEAR(decibels(amplitude_at(body, 500, kRate)), -12, 0.1);
  EXPECT_NEAR(decibels(amplitude_at(body, 1500, kRate)), -18, 0.1);
  EXPECT_LT(decibels(amplitude_at(body, 1000, kRate)), -60);
  EXPECT_NEAR(band_level_db(body, 3000, 6600, kRate), -20, 0.7);
  EXPECT_LT(band_level_db(body, 7500, 20000, kRate), -55);
  EXPECT_EQ(peak(part(x, 0.16, 0.3)), 0);
}

TEST(GestureNode, LengthAndPitchAreIndependent) {
  const Samples longer = play_example("trigger: hit, variation: 0, length: 2", 0.5);
  EXPECT_NEAR(last_sound_seconds(longer), 0.3, 0.003);
  EXPECT_NEAR(decibels(amplitude_at(part(longer, 0.01, 0.29), 500, kRate)), -12, 0.1);
  const Samples higher = play_example("trigger: hit, variation: 0, pitch: 2", 0.5);
  EXPECT_NEAR(last_sound_seconds(higher), 0.15, 0.003);
  EXPECT_NEAR(decibels(amplitude_at(part(higher, 0.01, 0.14), 3000, kRate)), -18, 0.1);
  EXPECT_NEAR(band_level_db(part(higher, 0.01, 0.14), 6000, 13200, kRate), -20, 0.7);
}

TEST(GestureNode, HitsDifferOnlyWithVariation) {
  const Playing how = with(example_gesture(), {{0, "hit"}, {kRate / 2, "hit"}});
  const Samples same = play_example("trigger: hit, variation: 0", 1, how);
  EXPECT_EQ(max_difference(part(same, 0, 0.5), part(same, 0.5, 1)), 0);
  std::vector<double> lengths(12);
  for (int seed = 0; double& length : lengths) {
    length = last_sound_seconds(
        play_example("trigger: hit", 0.4, with(example_gesture(), {{0, "hit"}}, seed++)));
  }
  EXPECT_THAT(lengths, testing::Each(testing::DoubleNear(0.15, 0.045)));
  EXPECT_GT(std::ranges::max(lengths) / std::ranges::min(lengths), 1.1);
}

TEST(GestureNode, ARunKeepsItsRhythmOverItsRoom) {
  const Samples x = play_example("trigger: hit * 0, play: hit, variation: 0", 1);
  for (const double start : {0.0, 0.2, 0.4}) {
    EXPECT_GT(rms(part(x, start + 0.003, start + 0.01)), 0.15) << start;
    EXPECT_NEAR(decibels(rms(part(x, start + 0.155, start + 0.198))), -50, 2) << start;
  }
  EXPECT_EQ(peak(part(x, 0.7, 1)), 0);
  const Samples dry = play_example("trigger: hit * 0, play: hit, variation: 0, room: 0", 1);
  EXPECT_EQ(peak(part(dry, 0.155, 0.198)), 0);
}

TEST(GestureNode, ALoopJoinsATonesPhaseAndNeverDips) {
  gesture::Model model = example_gesture();
  gesture::Take& take = model.takes[0];
  const float pitch = std::log2(313.0F);
  take.layers[6].steps = {{1, gesture::kSilentDb}};
  take.tones = {{{{0, pitch}, {take.ticks, pitch}}, {{1, 0, {{0, -6}, {take.ticks, -6}}}}}};
  const Samples x = play_example("loop: true, variation: 0", 5, with(model));
  for (double at = 0.02; at < 4.9; at += 0.005)
    ASSERT_NEAR(peak(part(x, at, at + 0.005)), 0.5, 0.01) << at;
}

TEST(GestureNode, NamesAFileThatItCannotUse) {
  const auto error = [](const std::string& bytes) {
    return compile_error("nodes: {it: {type: gesture, file: a}}\noutputs: {out: it}",
                         {.files = {{"a", bytes}}});
  };
  const std::string good = encode(example_gesture());
  EXPECT_EQ(error(good), "");
  EXPECT_THAT(error("RIFF"), HasSubstr("did not write it"));
  EXPECT_THAT(error("thrum gesture 2\n"), HasSubstr("newer Thrum"));
  EXPECT_THAT(error(good.substr(0, good.size() - 9)), HasSubstr("cut short"));
  EXPECT_THAT(error(good + "more"), HasSubstr("past its end"));
}

TEST(GestureNode, ADamagedFileIsRefusedOrPlaysFinitely) {
  const std::string good = encode(example_gesture());
  Random random(1);
  int played = 0;
  for (int round = 0; round < 400; ++round) {
    Playing how{.cues = {{0, "hit"}}, .files = {{"a.gesture", good}}};
    how.files["a.gesture"][16 + random.below(good.size() - 16)] ^=
        static_cast<char>(1 << random.below(8));
    try {
      for (const char* params : {"trigger: hit, play: hit", "loop: true"}) {
        EXPECT_TRUE(std::isfinite(rms(play_example(params, 0.25, how))));
      }
      ++played;
    } catch (const Error& error) {
      EXPECT_THAT(error.what(), HasSubstr("as a gesture"));
    }
  }
  EXPECT_GT(played, 10);
}

}  // namespace
}  // namespace thrum::test
