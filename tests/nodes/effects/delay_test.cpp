// delay and comb, against closed forms.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "nodes/dsp/effects/delay_line.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;

Samples response_of(const std::string& node, int frames, double rate = 48000) {
  return play_node(node + ", in: source", frames, {.rate = rate, .audio = {{1}}});
}

std::string in_frames(double frames) { return "time: " + std::to_string(frames) + " / 48000"; }

TEST(DelayLine, ForgetsEverythingWhenCleared) {
  DelayLine line(100);
  for (int i = 0; i < 1000; ++i) line.write(-1);
  line.clear();
  for (int count = 1; count < 400; ++count) {
    line.write(count);
    for (int age = 1; age <= 100; ++age) {
      for (int i = 0; i < std::min(age, DelayLine::kWindowFrames); ++i) {
        ASSERT_EQ(line.window(age)[i], std::max(count + 1 - age + i, 0));
      }
    }
  }
}

TEST(Delay, IsExactAtWholeFrames) {
  const Samples in = white_noise(6000);
  for (const int frames : {0, 1, 7, 23, 24, 480, 4801}) {
    Samples expected(frames);
    expected.insert(expected.end(), in.begin(), in.end() - frames);
    EXPECT_EQ(play_node("type: delay, in: source, " + in_frames(frames), 6000, {.audio = {in}}),
              expected);
  }
}

TEST(Delay, IsFlatAndInPhaseBetweenFrames) {
  for (const auto& [frames, top_hz] :
       {std::pair{0.5, 500}, {2.3, 4000}, {10.5, 12000}, {23.5, 19000}, {100.37, 19000}}) {
    const Samples response = response_of("type: delay, " + in_frames(frames), 256);
    for (const double hz : {100, top_hz}) {
      const std::complex<double> expected = std::polar(1.0, -kTurn * hz * frames / 48000);
      EXPECT_LT(abs(spectrum_at(response, hz, 48000) - expected), 1e-3) << frames << ' ' << hz;
    }
  }
}

TEST(Delay, FollowsAMovingTimeDownToZero) {
  Samples seconds(9600);
  Samples expected(9600);
  for (int i = 0; i < 9600; ++i) {
    seconds[i] = 0.002 * (1 - std::cos(kTurn * 10 * i / 48000));
    expected[i] = std::sin(kTurn * 1000 * (i / 48000.0 - seconds[i]));
  }
  const Samples out = play(
      "inputs: {tone: {type: audio}, when: {type: audio}}\n"
      "nodes: {it: {type: delay, in: tone, time: when}}\noutputs: {out: it}",
      9600, {.audio = {sine(9600, 1000, 48000), seconds}})[0];
  EXPECT_GT(snr_db(out, expected), 65);
}

TEST(Delay, RepeatsAndMixes) {
  for (const int frames : {3, 300}) {
    Samples expected(1000);
    expected[0] = 0.75;
    for (int i = 1; i * frames < 1000; ++i) expected[i * frames] = 0.25 * std::pow(-0.5, i - 1);
    const Samples out =
        response_of("type: delay, feedback: -0.5, mix: 0.25, " + in_frames(frames), 1000);
    EXPECT_LT(max_difference(out, expected), 1e-6);
  }
}

TEST(Delay, DampsEachRepeat) {
  const Samples out = response_of("type: delay, time: 10 ms, feedback: 0.5, damping: 0.5", 1440);
  EXPECT_EQ(out[480], 1);
  EXPECT_NEAR(abs(spectrum_at(std::span(out).subspan(960), 2000, 48000)), 0.5 / std::sqrt(2), 1e-4);
}

TEST(Delay, HoldsOffSilenceUntilItsEcho) {
  Instance instance(compile_patch(
      "nodes: {click: {type: impulse}, it: {type: delay, in: click, time: 3, mix: 0.5}}\n"
      "outputs: {out: it}"));
  EXPECT_FALSE(instance.endless());
  play(instance, 143000);
  EXPECT_FALSE(instance.silent());
  EXPECT_EQ(play(instance, 160000)[0][1000], 0.5);
  EXPECT_TRUE(instance.silent());
}

TEST(Delay, RefusesAFixedTimePastItsMaximum) {
  EXPECT_THAT(compile_error("nodes: {it: {type: delay, time: 1, max_time: 0.5}}\noutputs: {o: it}"),
              testing::HasSubstr("longer than 'max_time'"));
}

double decay_seconds(const Samples& ring, double hz, double rate) {
  const std::size_t half = ring.size() / 2;
  const double drop = amplitude_at(std::span(ring).first(half), hz, rate) /
                      amplitude_at(std::span(ring).subspan(half), hz, rate);
  return 60 / decibels(drop) * half / rate;
}

TEST(Comb, IsInTuneAndDecaysOnTime) {
  for (const double rate : {8000, 44100, 192000}) {
    for (const double hz : {110, 467}) {
      for (const std::string polarity : {"positive", "negative"}) {
        const Samples ring =
            response_of("type: comb, decay: 2, damping: 0.5, freq: " + std::to_string(hz) +
                            ", polarity: " + polarity,
                        rate / 2, rate);
        EXPECT_NEAR(decay_seconds(ring, hz, rate), 2, 0.08);
        // Within a cent of the peak, both sides are lower.
        for (const double cents : {-2, 2}) {
          EXPECT_LT(amplitude_at(ring, hz * std::exp2(cents / 1200), rate),
                    amplitude_at(ring, hz, rate));
        }
      }
    }
  }
}

TEST(Comb, NegativePolarityHasOnlyOddHarmonics) {
  const Samples ring = response_of("type: comb, freq: 310, decay: 2, polarity: negative", 24000);
  EXPECT_NEAR(decibels(amplitude_at(ring, 930, 48000) / amplitude_at(ring, 310, 48000)), 0, 0.1);
  EXPECT_LT(decibels(amplitude_at(ring, 620, 48000) / amplitude_at(ring, 310, 48000)), -60);
}

TEST(Comb, DampingShortensTheHighs) {
  const Samples ring = response_of("type: comb, freq: 1000, decay: 2, damping: 0.75", 9600);
  EXPECT_NEAR(decay_seconds(ring, 5000, 48000), 0.5, 0.01);
}

TEST(Comb, KeepsALongDecayAtAHighPitch) {
  const Samples ring = response_of("type: comb, freq: 1777, decay: 20", 48000);
  EXPECT_NEAR(decay_seconds(ring, 1777, 48000), 20, 0.5);
}

}  // namespace
}  // namespace thrum::test
