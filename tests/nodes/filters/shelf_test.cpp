// The shelf against the analogue filter, and against the paper's digital one.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "nodes/dsp/filters/first_order.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

double analogue_low_shelf(double freq_hz, double middle_hz, double gain) {
  const double square = std::pow(freq_hz / middle_hz, 2);
  return std::sqrt((square + gain) / (square + 1 / gain));
}

TEST(Shelf, FollowsTheAnalogueMagnitudeAtEveryRate) {
  for (const double rate : {8000, 44100, 192000}) {
    for (const double middle_hz : {200, 3000, 15000}) {
      for (const double gain : {0.1, 4.0}) {
        const std::string settings =
            ", in: source, freq: " + std::to_string(middle_hz) + ", gain: " + std::to_string(gain);
        const Playing how{.rate = rate, .audio = {{1}}};
        const Samples low = play_node("type: shelf, mode: low" + settings, 8192, how);
        const Samples high = play_node("type: shelf, mode: high" + settings, 8192, how);
        for (double hz = 25; hz < 0.45 * rate; hz *= 1.5) {
          const double expected = analogue_low_shelf(hz, middle_hz, gain);
          const double tolerance_db = hz < 0.05 * rate && middle_hz < 0.05 * rate ? 0.03 : 0.5;
          EXPECT_NEAR(decibels(abs(spectrum_at(low, hz, rate))), decibels(expected), tolerance_db);
          EXPECT_NEAR(decibels(abs(spectrum_at(high, hz, rate))), decibels(gain / expected),
                      tolerance_db);
        }
      }
    }
  }
}

TEST(Shelf, HasHalfItsDecibelsAtItsFrequency) {
  for (const double hz : {50, 1000, 16000}) {
    EXPECT_NEAR(abs(low_shelf(hz, 0.04, 48000).response(hz, 48000)), 0.2, 1e-5);
    EXPECT_NEAR(abs(high_shelf(hz, 9, 48000).response(hz, 48000)), 3, 1e-4);
  }
}

TEST(Shelf, IsThePublishedFilterInTheBass) {
  const double gain = 0.1;
  const double root = std::sqrt(gain);
  const double t = std::tan(std::numbers::pi * 50 / 48000);
  const Samples in = white_noise(4800);
  Samples expected;
  double last_in = 0;
  double out = 0;
  for (const float x : in) {
    out = ((gain * t + root) * x + (gain * t - root) * last_in - (t - root) * out) / (t + root);
    last_in = x;
    expected.push_back(out);
  }
  const Samples made =
      play_node("type: shelf, in: source, freq: 50, gain: -20 dB", 4800, {.audio = {in}});
  EXPECT_LT(max_difference(made, expected), 1e-4);
}

TEST(Shelf, GlidesToANewGain) {
  const Samples out = play_node("type: shelf, in: source, freq: 8000, gain: 1 + knob", 2000,
                                {.cues = {{1000, "knob", 1}}, .audio = {Samples(2000, 1)}});
  EXPECT_NEAR(out.back(), 2, 1e-5);
  EXPECT_LT(max_step(std::span(out).subspan(500)), 0.04);
}

}  // namespace
}  // namespace thrum::test
