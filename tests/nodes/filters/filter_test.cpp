#include <fmt/core.h>
#include <gtest/gtest.h>

#include <complex>

#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

double analogue_db(const std::string& mode, double ratio, double q, double gain) {
  const std::complex<double> s(0, ratio);
  const std::complex<double> poles = 1.0 + s / q + s * s;
  if (mode == "lowpass") return decibels(abs(1.0 / poles));
  if (mode == "highpass") return decibels(abs(s * s / poles));
  if (mode == "bandpass") return decibels(abs(s / q / poles));
  if (mode == "notch") return decibels(abs((1.0 + s * s) / poles));
  if (mode == "allpass") return 0;
  const double root = std::sqrt(gain);
  return decibels(abs((1.0 + s * root / q + s * s) / (1.0 + s / root / q + s * s)));
}

TEST(Filter, FollowsTheAnalogueMagnitudeAtEveryRate) {
  for (const std::string mode : {"lowpass", "highpass", "bandpass", "notch", "allpass", "peak"}) {
    for (const double rate : {44100, 96000, 192000}) {
      for (const auto& [freq, q] : {std::pair{100.0, 0.7}, {1000, 8}, {9000, 1}}) {
        const Samples response =
            play_node(fmt::format("type: filter, in: source, mode: {}, freq: {}, q: {}, gain: 4",
                                  mode, freq, q),
                      rate / 8, {.rate = rate, .audio = {{1}}});
        for (const double at : {50.0, 700.0, 2000.0, 5000.0, 16000.0, freq}) {
          const double expected = analogue_db(mode, at / freq, q, 4);
          if (expected < -70) continue;
          EXPECT_NEAR(decibels(abs(spectrum_at(response, at, rate))), expected,
                      at == freq ? 0.01 : 0.5)
              << mode << " at " << freq << " Hz, heard at " << at << " Hz, rate " << rate;
        }
      }
    }
  }
}

TEST(Filter, KeepsALowNarrowResonanceAtTheHighestRate) {
  const Samples response = play_node("type: filter, in: source, mode: bandpass, freq: 20, q: 20",
                                     4 * 192000, {.rate = 192000, .audio = {{1}}});
  EXPECT_NEAR(decibels(abs(spectrum_at(response, 20, 192000))), 0, 0.05);
}

TEST(Filter, StillCutsWhenItsCutoffIsAboveNyquist) {
  const Samples response = play_node("type: filter, in: source, mode: highpass, freq: 16 kHz", 1000,
                                     {.rate = 8000, .audio = {{1}}});
  EXPECT_LT(decibels(abs(spectrum_at(response, 1000, 8000))), -40);
}

TEST(Filter, GlidesToANewCutoffWithoutAClick) {
  const Playing how{.cues = {{4807, "knob", 1}}, .audio = {sine(9600, 100, 48000)}};
  const Samples out = play_node("type: filter, in: source, freq: 400 + 400 * knob", 9600, how);
  const Samples settled = play_node("type: filter, in: source, freq: 800", 9600, how);
  EXPECT_LT(max_step(out), 2.5 * max_step(settled));
  EXPECT_LT(max_difference(std::span(out).last(2000), std::span(settled).last(2000)), 1e-5);
}

TEST(Filter, HasFollowedItsCutoffThroughASilence) {
  Samples click(5001);
  click.back() = 1;
  const Playing how{.cues = {{1000, "knob", 1}}, .audio = {click}};
  EXPECT_EQ(play_node("type: filter, in: source, freq: 400 + 400 * knob", 6000, how),
            play_node("type: filter, in: source, freq: 800", 6000, how));
}

// An LFO that only filters read works out only the frames that they read.
TEST(Filter, SweepsAlikeWhetherItsLfoRunsAtControlRateOrNot) {
  const std::string nodes =
      "nodes:\n  air: {type: noise}\n  sway: {type: lfo, rate: 40 Hz}\n"
      "  band: {type: filter, in: air, q: 8, freq: 2000 + 1500 * sway}\n";
  for (const int block : {128, 48, 0}) {
    const std::vector<Samples> heard =
        play(nodes + "outputs: {out: band, sway: sway}", 4000, {.block = block});
    EXPECT_EQ(play(nodes + "outputs: {out: band}", 4000, {.block = block})[0], heard[0]);
    EXPECT_LT(max_difference(heard[1], sine(4000, 40, 48000)), 1e-4);
  }
}

TEST(Filter, AppliesAStraightLineAndTheRangeToItsFrequencyAsAFormulaWould) {
  const Playing how{.audio = {white_noise(2000)}};
  const auto with = [&](const std::string& freq) {
    return play_node("type: filter, in: source, q: 2, freq: '" + freq + "'", 2000, how);
  };
  for (const std::string line :
       {"900 + 500 * source", "(2 - source) * 700 / 2", "-(source - 0.5) * 2e5"}) {
    // The compiler does not see through max(), and leaves the whole to a formula.
    EXPECT_GT(snr_db(with(line), with("max(" + line + ", -1e9)")), 80) << line;
  }
  EXPECT_LT(snr_db(with("900 + 500 * source"), with("900")), 40);
}

}  // namespace
}  // namespace thrum::test
