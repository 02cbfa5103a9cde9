// The filterbank's flatness and separation, measured from its impulse responses.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "nodes/dsp/filters/band_filters.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

Samples response_of(const std::string& settings, double rate = 48000) {
  return play_node("type: filterbank, in: source, " + settings, rate / 2,
                   {.rate = rate, .audio = {{1}}});
}

double gain_db(const Samples& response, double hz, double rate = 48000) {
  return decibels(abs(spectrum_at(response, hz, rate)));
}

TEST(BandScale, MatchesThePublishedFormulas) {
  const auto erb = [](double hz) { return 21.4 * std::log10(1 + 0.00437 * hz); };
  const auto bark = [](double hz) { return 26.81 * hz / (1960 + hz) - 0.53; };
  EXPECT_NEAR(erb(band_edges(BandScale::kErb, 4, 50, 9000)[1]), (3 * erb(50) + erb(9000)) / 4,
              1e-9);
  EXPECT_NEAR(bark(band_edges(BandScale::kBark, 2, 50, 9000)[1]), (bark(50) + bark(9000)) / 2,
              1e-9);
  EXPECT_NEAR(band_edges(BandScale::kLog, 3, 100, 800)[2], 400, 1e-9);
  EXPECT_NEAR(band_edges(BandScale::kLinear, 4, 100, 500)[1], 200, 1e-9);
}

TEST(Filterbank, EqualGainsAreFlat) {
  for (const std::string scale : {"erb", "bark", "log", "linear"}) {
    for (const int bands : {6, 24}) {
      const Samples response = response_of("scale: " + scale + ", bands: " + std::to_string(bands));
      const double low_hz = scale == "linear" ? 2000 : 250;
      for (double hz = low_hz; hz < 10000; hz *= 1.13) {
        EXPECT_NEAR(gain_db(response, hz), 0, 0.25) << scale << ' ' << bands << ' ' << hz;
      }
    }
  }
}

TEST(Filterbank, IsFlatBetweenItsOuterCentresForAnyDesign) {
  for (const auto scale :
       {BandScale::kErb, BandScale::kBark, BandScale::kLog, BandScale::kLinear}) {
    for (const int bands : {1, 2, 3, 10, 40, 256}) {
      for (const double rate : {8000, 44100, 192000}) {
        const auto groups = design_band_filters(scale, bands, 20, 20000, rate);
        const double low_hz = band_edges(scale, 2 * bands, 20, 20000)[1];
        const double high_hz = band_edges(scale, 2 * bands, 20, 20000)[2 * bands - 1];
        for (double hz = low_hz; hz <= std::min(high_hz, 0.35 * rate); hz *= 1.21) {
          std::complex<double> sum = 0;
          for (int band = 0; band < bands; ++band) sum += band_response(groups, band, hz, rate);
          EXPECT_NEAR(decibels(abs(sum)), 0, 0.75)
              << static_cast<int>(scale) << ' ' << bands << ' ' << rate << ' ' << hz;
        }
      }
    }
  }
}

TEST(Filterbank, EachGainControlsItsOwnBand) {
  const std::string octaves = "scale: log, low: 125, high: 16000, gains: ";
  const Samples solo = response_of(octaves + "[0, 0, 0, 0.5, 0, 0, 0]");
  for (const double hz : {1100, 1414, 1800}) EXPECT_NEAR(gain_db(solo, hz), -6, 0.6);
  for (const double hz : {707, 2828}) EXPECT_LT(gain_db(solo, hz), -6 - 30);
  for (const double hz : {354, 5657}) EXPECT_LT(gain_db(solo, hz), -6 - 50);

  const Samples notch = response_of(octaves + "[1, 1, 1, 0, 1, 1, 1]");
  EXPECT_LT(gain_db(notch, 1414), -24);
  for (const double hz : {707, 2828}) EXPECT_NEAR(gain_db(notch, hz), 0, 0.5);
  for (const double hz : {40, 23000}) EXPECT_LT(gain_db(notch, hz), -25);
}

TEST(Filterbank, KeepsNarrowBassBandsApartAtTheHighestRate) {
  const Samples solo = play_node(
      "type: filterbank, in: source, scale: linear, low: 20, high: 60, gains: [0, 1, 0, 0]",
      2 * 192000, {.rate = 192000, .audio = {{1}}});
  EXPECT_NEAR(gain_db(solo, 35, 192000), 0, 0.5);
  EXPECT_LT(gain_db(solo, 55, 192000), -55);
}

TEST(Filterbank, DropsBandsAboveNyquist) {
  const std::string bands = "scale: linear, low: 1000, high: 7000, gains: ";
  EXPECT_EQ(peak(response_of(bands + "[0, 0, 0, 1, 1, 1]", 8000)), 0);
  EXPECT_NEAR(gain_db(response_of(bands + "[0, 1, 0, 1, 1, 1]", 8000), 2500, 8000), 0, 0.5);
}

TEST(Filterbank, AppliesAMovingGainOnItsOwnFrame) {
  const Playing how{.cues = {{301, "knob", 0.5}}, .audio = {white_noise(1000)}};
  Samples expected = play_node("type: filterbank, in: source, gains: [0, 0.5, 0]", 1000, how);
  std::fill_n(expected.begin(), 301, 0);
  EXPECT_EQ(play_node("type: filterbank, in: source, gains: [0, knob, 0]", 1000, how), expected);
}

TEST(Filterbank, NamesWhatIsWrong) {
  const auto error = [](const std::string& settings) {
    return compile_error("nodes: {it: {type: filterbank, " + settings + "}}\noutputs: {out: it}");
  };
  EXPECT_THAT(error("bands: 3, gains: [1, 1]"), testing::HasSubstr("3 bands need as many gains"));
  EXPECT_THAT(error("low: 500, high: 100"), testing::HasSubstr("above 'low'"));
}

}  // namespace
}  // namespace thrum::test
