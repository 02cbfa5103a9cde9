// The texture statistics against closed forms, and their gradients against finite differences.
#include "analysis/measure/texture/texture_statistics.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "analysis/measure/texture/model.h"
#include "base/error.h"
#include "base/random.h"
#include "nodes/dsp/resampling/resample.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using S = TextureStatistics;
using Samples = std::vector<float>;

constexpr double kTurn = 2 * std::numbers::pi;
constexpr int kBand = 28;

// A tone in the middle of kBand, whose compressed envelope is shape(seconds).
template <class Shape>
S statistics_of_tone(Shape shape) {
  Samples x = sine(96000, std::round(texture_band_hz(kBand)), 48000);
  for (std::size_t i = 0; i < x.size(); ++i) x[i] *= std::pow(shape(i / 48000.0), 1 / 0.3);
  return texture::measure_period(x, S::Set::kFull);
}

Samples pulsing_noise(int frames, std::uint64_t seed) {
  Samples x = white_noise(frames, seed);
  for (int i = 0; i < frames; ++i) x[i] *= std::exp(-(i % 6000) / 1200.0);
  return x;
}

TEST(TextureStatistics, BandsTileTheWholeSpectrum) {
  std::vector<double> power(200 * 60);
  for (const texture::Filter& filter : texture::cochlear_filters(200)) {
    for (int i = 0; i < filter.width(); ++i)
      power[filter.first + i] += std::pow(filter.gains[i], 2);
  }
  for (std::size_t bin = 1; bin < power.size(); ++bin) ASSERT_NEAR(power[bin], 1, 1e-5) << bin;
}

TEST(TextureStatistics, ASineEnvelopeHasTheMomentsOfASine) {
  const S found = statistics_of_tone([](double t) { return 0.5 + 0.2 * std::sin(kTurn * 16 * t); });
  EXPECT_NEAR(found.values[S::kMean][kBand], 0.5, 0.002);
  EXPECT_NEAR(found.values[S::kVariance][kBand], 0.02 / 0.25, 0.001);
  EXPECT_NEAR(found.values[S::kSkew][kBand], 0, 0.01);
  EXPECT_NEAR(found.values[S::kKurtosis][kBand], 1.5, 0.01);
  // Modulation band 11 peaks at 16.05 Hz.
  const double* powers = &found.values[S::kModulationPower][kBand * S::kModulationBands];
  EXPECT_NEAR(powers[11], 1, 0.01);
  EXPECT_NEAR(powers[8] + powers[14], 0, 0.001);
}

// The value is the phase of the upper octave, less twice that of the lower.
TEST(TextureStatistics, WithinModulationTellsRiseFromFall) {
  for (const double phase : {0.0, 1.0, -2.0}) {
    const S found = statistics_of_tone([&](double t) {
      return 0.5 + 0.1 * std::cos(kTurn * 12.5 * t) + 0.05 * std::cos(kTurn * 25 * t + phase);
    });
    const double* value = &found.values[S::kWithinModulation][2 * (kBand * 6 + 3)];
    EXPECT_NEAR(value[0], std::cos(phase), 0.01);
    EXPECT_NEAR(value[1], std::sin(phase), 0.01);
  }
}

TEST(TextureStatistics, DistantBandsCorrelateOnlyWhenTheyPulseTogether) {
  EXPECT_GT(measure_texture(pulsing_noise(48000, 1), 48000).values[S::kBandCorrelation].back(),
            0.8);
  EXPECT_NEAR(measure_texture(white_noise(48000), 48000).values[S::kBandCorrelation].back(), 0,
              0.2);
}

TEST(TextureStatistics, DistanceIgnoresLevelAndRateButNotTexture) {
  const Samples x = resample(pulsing_noise(40000, 1), 40000, 48000);
  Samples quiet = resample(x, 48000, 44100);
  for (float& sample : quiet) sample *= 0.01F;
  const S own = measure_texture(x, 48000);
  const double other_take = texture_distance(own, measure_texture(pulsing_noise(40000, 2), 40000));
  EXPECT_LT(texture_distance(own, measure_texture(quiet, 44100)), 0.01);
  EXPECT_GT(texture_distance(own, measure_texture(white_noise(40000), 40000)), 3 * other_take);
}

TEST(TextureStatistics, RefusesSilenceAndScraps) {
  EXPECT_THROW(measure_texture(Samples(48000), 48000), Error);
  EXPECT_THROW(measure_texture(white_noise(2000), 48000), Error);
  const S brief = measure_texture(white_noise(400), 8000);
  for (const std::vector<double>& values : brief.values) {
    EXPECT_TRUE(std::ranges::all_of(values, [](double x) { return std::isfinite(x); }));
  }
}

TEST(TextureStatistics, GradientOfEachClassMatchesFiniteDifferences) {
  texture::Model model(100);
  texture::Spectrum sound(model.bins());
  texture::Transforms().to_spectrum(pulsing_noise(12000, 1), sound);
  Random random;
  for (int which = 0; which < S::kClassCount; ++which) {
    S slopes = S::zeros(S::Set::kFull);
    for (double& slope : slopes.values[which]) slope = random.normal();
    texture::Spectrum gradient(sound.size());
    model.gradient(sound, model.measure(sound, S::Set::kFull), slopes, gradient);
    double power = 0;
    for (const texture::Bin bin : gradient) power += 2 * std::norm(bin);
    const auto loss_at = [&](float step) {
      texture::Spectrum moved = sound;
      for (std::size_t i = 0; i < moved.size(); ++i) moved[i] += gradient[i] * step;
      const S found = model.measure(moved, S::Set::kFull);
      return std::inner_product(found.values[which].begin(), found.values[which].end(),
                                slopes.values[which].begin(), 0.0);
    };
    const auto step = static_cast<float>(2e-6 / std::sqrt(power));
    EXPECT_NEAR((loss_at(step) - loss_at(-step)) / (2 * step * power), 1, 0.05) << S::kNames[which];
  }
}

}  // namespace
}  // namespace thrum::test
