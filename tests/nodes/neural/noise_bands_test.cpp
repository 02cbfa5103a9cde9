// noise_bands against the thesis's own construction: Kaiser filters, loops and a sum at audio rate.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <set>

#include "nodes/dsp/core/fft.h"
#include "nodes/neural/noiseband/frame_player.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

using std::numbers::pi;
using testing::HasSubstr;

constexpr double kRate = 44100;

int kaiser_taps(double low, double high) {
  return static_cast<int>(std::ceil((50 - 7.95) / (2.285 * 2 * pi * 0.2 * (high - low)) + 1));
}

double bessel(double x) {
  double sum = 1;
  double term = 1;
  for (int k = 1; k < 14; ++k) sum += term *= x * x / (4 * k * k);
  return sum;
}

// One band's loop: the magnitude of a windowed sinc, under the shared phases.
Samples direct_band(double low, double high, const std::vector<double>& phases) {
  const int taps = kaiser_taps(low, high) | (high == 0.5 ? 1 : 0);
  const double centre = low == 0 ? 0 : high == 0.5 ? 0.5 : (low + high) / 2;
  Samples x(kLoopSamples);
  double centre_gain = 0;
  for (int i = 0; i < taps; ++i) {
    const double t = i - (taps - 1) / 2.0;
    const double place = 2 * t / (taps - 1);
    const double ideal =
        t == 0 ? 2 * (high - low)
               : (std::sin(2 * pi * high * t) - std::sin(2 * pi * low * t)) / (pi * t);
    x[i] = ideal * bessel(4.5335 * std::sqrt(1 - place * place));
    centre_gain += x[i] * std::cos(2 * pi * centre * t);
  }
  RealFft fft(kLoopSamples);
  std::vector<std::complex<float>> spectrum(fft.bins());
  fft.forward(x, spectrum);
  for (std::size_t bin = 0; bin < spectrum.size(); ++bin) {
    spectrum[bin] = std::polar(std::abs(spectrum[bin]) / centre_gain, phases[bin]);
  }
  fft.inverse(spectrum, x);
  return x;
}

// Moves every `stride`th band and the last at random on each frame, and returns how far the node's
// error lies under the direct sum.
double match_db(int bands, int stride) {
  constexpr int kFrames = 8192;
  const std::vector<double> edges = band_edges(bands);
  const std::vector<double> phases = loop_phases();
  const double unit = std::sqrt(kRate / 48000 / 3 / kLoopSamples);
  Playing how{.rate = kRate};
  std::vector<std::string> inputs;
  std::vector<std::string> levels(bands, "0");
  Samples expected(kFrames);
  for (int band = 0; band < bands; ++band) {
    if (band % stride != 0 && band != bands - 1) continue;
    levels[band] = fmt::format("abs(a{})", band);
    inputs.push_back(fmt::format("a{}: {{type: audio}}", band));
    const Samples& control = how.audio.emplace_back(white_noise(kFrames, band + 1));
    const auto level = [&](int frame) {
      return std::abs(control[std::max(0, frame * kHop - kControlDelay)]);
    };
    const Samples loop = direct_band(edges[band], edges[band + 1], phases);
    for (int i = 0; i < kFrames; ++i) {
      const float amplitude = std::lerp(level(i / kHop), level(i / kHop + 1), i % kHop / 32.0F);
      expected[i] += unit * amplitude * loop[(kLoopSamples - 4096 + i) % kLoopSamples];
    }
  }
  const std::string patch = fmt::format(
      "inputs: {{{}}}\nnodes:\n  n: {{type: noise_bands, bands: {}, loop_start: 0.96875, "
      "levels: [{}]}}\noutputs: {{out: n}}",
      fmt::join(inputs, ", "), bands, fmt::join(levels, ", "));
  return snr_db(play(patch, kFrames, how)[0], expected);
}

TEST(NoiseBands, HaveTheSizesOfTheThesis) {
  const std::vector<double> edges = band_edges(2048);
  EXPECT_NEAR(edges[1] * kRate, 20, 1e-9);
  EXPECT_NEAR((edges[2] - edges[1]) * kRate, 5.4, 0.05);
  EXPECT_EQ(edges[1024], 0.125);
  EXPECT_NEAR((edges[2048] - edges[2047]) * kRate, 30, 0.5);
  EXPECT_NEAR(kaiser_taps(edges[1], edges[2]), 120287, 1);
}

TEST(NoiseBands, MatchTheDirectSumOfKaiserFilteredBands) {
  for (const auto& [bands, stride] : {std::pair{2048, 31}, {256, 9}, {16, 1}}) {
    const double match = match_db(bands, stride);
    RecordProperty(fmt::format("match_db_{}", bands), fmt::format("{:.1f}", match));
    EXPECT_GT(match, 45) << bands;
  }
}

TEST(NoiseBands, LoopAndAreAsLoudAsWhiteNoise) {
  const Samples x =
      play_node("type: noise_bands, levels: [1]", kLoopSamples + 4000, {.rate = kRate});
  EXPECT_LT(max_difference(std::span(x).first(4000), std::span(x).last(4000)), 1e-5);
  const Samples white = play_node("type: noise", kLoopSamples, {.rate = kRate});
  EXPECT_NEAR(band_level_db(x, 100, 20000, kRate), band_level_db(white, 100, 20000, kRate), 0.2);
}

TEST(NoiseBands, ShareOneBank) { EXPECT_EQ(NoiseBank::shared(2048), NoiseBank::shared(2048)); }

TEST(NoiseBands, DoNotAliasAtALowRate) {
  const std::string high =
      "type: noise_bands, bands: 16, levels: [0, 0, 0, 0, 0, 0, 0, 0, "
      "1, 1, 1, 1, 1, 1, 1, 1]";
  const Samples x = play_node(high, 8000, {.rate = 8000});
  EXPECT_LT(decibels(rms(std::span(x).last(7000))), -60);
}

TEST(NoiseBands, SoundWithinTenMillisecondsAtAnyRate) {
  for (const double rate : {8000, 44100, 48000, 192000}) {
    const int step = static_cast<int>(rate / 10);
    const Playing how{.rate = rate, .cues = {{step, "knob", 1}}};
    const Samples x = play_node("type: noise_bands, levels: [knob]", 2 * step, how);
    EXPECT_EQ(peak(std::span(x).first(step)), 0) << rate;
    EXPECT_GT(peak(std::span(x).subspan(step, rate * 0.007)), 0.1) << rate;
  }
}

// Sixteen bands, of which only the fourth and, more quietly, the eleventh sound.
Samples two_bands(const std::string& more, int frames = 40000, const Playing& how = {},
                  const std::string& port = "out") {
  return play_node(
      "type: noise_bands, bands: 16, loop_start: 0, levels: [0, 0, 0, 1, 0, 0, 0, 0, "
      "0, 0, 0.5, 0, 0, 0, 0, 0], " +
          more,
      frames, how, port);
}

double level_db(std::span<const float> x, int band) {
  const std::vector<double> edges = band_edges(16);
  return band_level_db(x, std::lerp(edges[band], edges[band + 1], 0.2) * kRate,
                       std::lerp(edges[band], edges[band + 1], 0.8) * kRate, 48000);
}

int loudest_band(std::span<const float> x) {
  int loudest = 1;
  for (int band = 2; band < 8; ++band) {
    if (level_db(x, band) > level_db(x, loudest)) loudest = band;
  }
  return loudest;
}

TEST(NoiseBands, TopKScalesOnlyTheLoudestBands) {
  const Samples plain = two_bands("top_k: 0");
  const Samples varied = two_bands("top_k: 1, top_min: 0.1, top_max: 0.1");
  EXPECT_NEAR(level_db(varied, 3) - level_db(plain, 3), -20, 0.1);
  EXPECT_NEAR(level_db(varied, 10) - level_db(plain, 10), 0, 0.1);
}

TEST(NoiseBands, TopKDrawsOnceInEachPeriod) {
  const Playing how{.rate = kRate};
  const Samples plain = play_node(
      "type: noise_bands, bands: 16, levels: [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]",
      32000, how);
  const Samples varied = play_node(
      "type: noise_bands, bands: 16, levels: [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], "
      "top_k: 1, top_min: 0.5, top_max: 1, period: 72.5 ms",
      32000, how);
  const auto gain = [&](int from) {
    return rms(std::span(varied).subspan(from, 1000)) / rms(std::span(plain).subspan(from, 1000));
  };
  for (int start = 3200; start < 32000; start += 3200) {
    EXPECT_THAT(gain(start + 100), testing::AllOf(testing::Ge(0.5), testing::Le(1)));
    EXPECT_NEAR(gain(start + 100), gain(start + 2000), 1e-4);
    EXPECT_GT(std::abs(gain(start + 100) - gain(start - 1200)), 1e-3);
  }
}

TEST(NoiseBands, ShiftMovesTheSpectrumAndItsWalkStaysInBounds) {
  EXPECT_EQ(loudest_band(two_bands("shift: 2")), 5);
  EXPECT_EQ(loudest_band(two_bands("shift: -1")), 2);
  const Samples walk = two_bands("shift_step: 1, shift_limit: 1, period: 0.1", 96000);
  std::set<int> visited;
  for (int start = 600; start < 90000; start += 4800) {
    visited.insert(loudest_band(std::span(walk).subspan(start, 3600)));
  }
  EXPECT_EQ(visited, (std::set{2, 3, 4}));
}

TEST(NoiseBands, EachTriggerDrawsAShift) {
  Playing how;
  for (int hit = 0; hit < 16; ++hit) how.cues.push_back({hit * 4800, "hit", 1});
  const Samples x = two_bands("trigger: hit, shift_start: 1", 16 * 4800, how);
  std::set<int> visited;
  for (const Cue& cue : how.cues) {
    visited.insert(loudest_band(std::span(x).subspan(cue.frame + 600, 4000)));
  }
  EXPECT_EQ(visited, (std::set{2, 3, 4}));
}

TEST(NoiseBands, RightHasTheSpectrumOfLeftOnOtherNoise) {
  const Samples left = two_bands("top_k: 0", 96000, {}, "left");
  const Samples right = two_bands("top_k: 0", 96000, {}, "right");
  EXPECT_NEAR(level_db(left, 3), level_db(right, 3), 0.5);
  EXPECT_NEAR(snr_db(left, right), -3, 0.3);
}

TEST(NoiseBands, RefuseWhatDoesNotFit) {
  const auto error = [](const std::string& node) {
    return compile_error("nodes: {n: {type: noise_bands, " + node + "}}\noutputs: {out: n}");
  };
  EXPECT_THAT(error("bands: 100, levels: [1]"), HasSubstr("100 is not a power of two"));
  EXPECT_THAT(error(fmt::format("bands: 16, levels: [{}]", fmt::join(std::vector(17, 1), ", "))),
              HasSubstr("from 1 to 16 levels, not 17"));
}

}  // namespace
}  // namespace thrum::test
