// noise, oscillator, lfo and impulse.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <set>

#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

using std::numbers::pi;

double correlation(std::span<const float> a, std::span<const float> b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += a[i] * b[i];
  return sum / a.size() / rms(a) / rms(b);
}

TEST(Noise, WhiteIsUniformAndUncorrelated) {
  const auto out =
      play("nodes: {a: {type: noise}, b: {type: noise}}\noutputs: {a: a, b: b}", 400000);
  const std::span<const float> a = out[0];
  EXPECT_LE(peak(a), 1);
  std::array<int, 8> counts{};
  for (const float sample : a) ++counts.at(std::min(7, static_cast<int>(4 * (sample + 1))));
  for (const int count : counts) EXPECT_NEAR(count, 50000, 1000);
  for (std::size_t lag = 1; lag < 70; ++lag) {
    EXPECT_LT(std::abs(correlation(a.subspan(lag), a.first(a.size() - lag))), 0.007) << lag;
  }
  EXPECT_LT(std::abs(correlation(a, out[1])), 0.007);
}

TEST(Noise, EachColourHasItsSlopeAndTheSameLevelAtEveryRate) {
  for (const auto& [color, db_per_octave] :
       {std::pair{"white", 3.01}, {"pink", 0}, {"brown", -3.01}, {"velvet", 3.01}}) {
    std::optional<double> reference;
    for (const double rate : {48000, 44100, 96000}) {
      const Samples x =
          play_node(fmt::format("type: noise, color: {}", color), 10 * rate, {.rate = rate});
      if (!reference) reference = band_level_db(x, 2000, 4000, rate);
      for (int octave = -3; octave <= 2; ++octave) {
        const double low = std::ldexp(2000, octave);
        EXPECT_NEAR(band_level_db(x, low, 2 * low, rate), *reference + octave * db_per_octave, 0.4)
            << color << " from " << low << " Hz at " << rate;
      }
    }
  }
}

TEST(Noise, PinkAndBrownStayNearTheirStatedLevel) {
  for (const std::string color : {"pink", "brown"}) {
    const Samples x = play_node("type: noise, color: " + color, 480000);
    EXPECT_NEAR(decibels(rms(x)), -14, 1) << color;
    EXPECT_LT(peak(x), 1) << color;
  }
}

TEST(Noise, VelvetHasOneImpulseInEachCell) {
  const Samples x = play_node("type: noise, color: velvet, density: 750", 64000);
  std::set<std::ptrdiff_t> places;
  for (auto cell = x.begin(); cell != x.end(); cell += 64) {
    ASSERT_EQ(std::count(cell, cell + 64, 1) + std::count(cell, cell + 64, -1), 1);
    places.insert(std::find_if(cell, cell + 64, [](float v) { return v != 0; }) - cell);
  }
  EXPECT_EQ(places.size(), 64U);
  EXPECT_NEAR(std::ranges::count(x, 1), 500, 60);
}

TEST(Oscillator, ASineDoesNotDrift) {
  EXPECT_LT(max_difference(play_node("type: oscillator", 960000), sine(960000, 440, 48000)), 1e-6);
}

// The Fourier series of each wave, up to where the band limit starts.
TEST(Oscillator, HasTheRightHarmonicsAndNothingBetweenThem) {
  const auto harmonic = [](const std::string& shape, int k) {
    if (shape == "saw") return 2 / (pi * k);
    if (shape == "square") return 4 / (pi * k) * std::abs(std::sin(pi * k * 0.3));
    return k % 2 == 1 ? 8 / (pi * pi * k * k) : 0;
  };
  for (const std::string shape : {"saw", "square", "triangle"}) {
    for (const int freq : {130, 1730, -7010}) {
      const Samples x = play_node(
          fmt::format("type: oscillator, shape: {}, freq: {}, width: 0.3", shape, freq), 4800);
      // Harmonics and their aliases all fall on multiples of 10 Hz, the bins of this length.
      double between = 0;
      for (int at = 10; at < 24000; at += 10) {
        const double amplitude = 2 * abs(spectrum_at(x, at, 48000)) / 4800;
        if (at % freq != 0) {
          between += amplitude * amplitude;
        } else if (at < 19900) {
          ASSERT_NEAR(amplitude, harmonic(shape, at / std::abs(freq)), 2e-4) << shape << at;
        }
      }
      EXPECT_LT(decibels(std::sqrt(between)), -85) << shape << " at " << freq;
    }
  }
}

TEST(Oscillator, FmAndAmGiveTheirSidebands) {
  const Playing how{.audio = {sine(48000, 100, 48000)}};
  for (const std::string wire :
       {"freq: 2000 + 200 * source", "freq: 2000, phase: source * 0.3183099"}) {
    const Samples x = play_node("type: oscillator, " + wire, 48000, how);
    for (int k = 0; k < 4; ++k) {
      EXPECT_NEAR(amplitude_at(x, 2000 + 100 * k, 48000), std::cyl_bessel_j(k, 2.0), 1e-3) << wire;
    }
  }
  const Samples am = play_node("type: oscillator, freq: 2000, gain: 1 + source", 48000, how);
  EXPECT_NEAR(amplitude_at(am, 1900, 48000), 0.5, 1e-4);
}

TEST(Oscillator, RestartsOnATriggerAndIsSilentAboveNyquist) {
  const Samples x = play_node("type: oscillator, trigger: hit", 1000, {.cues = {{333, "hit"}}});
  EXPECT_LT(max_difference(std::span(x).subspan(333), sine(667, 440, 48000)), 1e-6);
  for (const std::string shape : {"sine", "saw"}) {
    EXPECT_EQ(
        peak(play_node("type: oscillator, freq: 5 kHz, shape: " + shape, 500, {.rate = 8000})), 0);
  }
}

TEST(Lfo, RegularShapesRiseThroughZero) {
  const std::vector<std::pair<std::string, Samples>> shapes{
      {"sine", {0.7071F, 0.7071F, -0.7071F, -0.7071F}},
      {"triangle", {0.5, 0.5, -0.5, -0.5}},
      {"saw", {0.25, 0.75, -0.75, -0.25}},
      {"square", {1, 1, -1, -1}}};
  for (const auto& [shape, expected] : shapes) {
    const Samples x = play_node("type: lfo, rate: 6, shape: " + shape, 8000);
    EXPECT_LT(max_difference(Samples{x[1000], x[3000], x[5000], x[7000]}, expected), 1e-4) << shape;
  }
}

TEST(Lfo, RandomShapesDrawOnceACycle) {
  const Samples steps = play_node("type: lfo, shape: steps, rate: 100", 47999);
  EXPECT_EQ(std::set(steps.begin(), steps.end()).size(), 100U);
  EXPECT_NEAR(rms(steps), 0.577, 0.08);
  const Samples glide = play_node("type: lfo, shape: random, rate: 100, trigger: hit", 48000,
                                  {.cues = {{10101, "hit"}}});
  EXPECT_LT(max_step(glide), 2 * 1.5 / 480);
  EXPECT_THAT(peak(glide), testing::AllOf(testing::Gt(0.9), testing::Le(1)));
}

TEST(Impulse, KeepsItsAreaAndFiresByItselfWhenUnwired) {
  EXPECT_THAT(play_node("type: impulse", 3), testing::ElementsAre(1, 0, 0));
  EXPECT_THAT(
      play_node("type: impulse, trigger: hit", 3, {.rate = 96000, .cues = {{1, "hit", 0.25}}}),
      testing::ElementsAre(0, 0.5, 0));
}

}  // namespace
}  // namespace thrum::test
