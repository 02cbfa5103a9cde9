// The measures of `compare`, against closed forms and plain loops.
#include "tests/support/measure.h"

#include <gmock/gmock.h>

#include <cmath>

#include "analysis/measure/bark.h"
#include "analysis/measure/mrstft.h"
#include "base/error.h"

namespace thrum::test {
namespace {

std::vector<float> scaled(std::vector<float> x, float gain) {
  for (float& sample : x) sample *= gain;
  return x;
}

TEST(Mrstft, OfAScaledCopyIsTheErrorInGainPlusItsLogarithm) {
  const std::vector<float> x = white_noise(9001);
  EXPECT_EQ(mrstft(x, x), 0);
  EXPECT_NEAR(mrstft(scaled(x, 0.5), x), 0.5 + std::log(2), 2e-3);
  EXPECT_NEAR(mrstft(scaled(x, 3e-3), scaled(x, 1e-3)), 2 + std::log(3), 2e-3);
}

TEST(Mrstft, CutsOrPadsTheMadeSoundAndRefusesASilentTarget) {
  const std::vector<float> longer = white_noise(5000);
  std::vector<float> padded(longer.begin(), longer.begin() + 3000);
  EXPECT_EQ(mrstft(longer, padded), 0);
  const double of_shorter = mrstft(padded, longer);
  padded.resize(5000);
  EXPECT_EQ(mrstft(padded, longer), of_shorter);
  EXPECT_GT(of_shorter, 1);
  EXPECT_THROW(mrstft(longer, std::vector<float>(100)), Error);
}

TEST(Bark, LevelsAreEachBandsShareOfTheEnergy) {
  std::vector<float> x = sine(48000, 1000, 48000, 0.3);
  const std::vector<float> high = sine(48000, 4000, 48000, 0.1);
  const std::vector<float> beyond = sine(48000, 18000, 48000);
  for (std::size_t n = 0; n < x.size(); ++n) x[n] += high[n] + beyond[n];
  const BandValues levels = bark_levels(x, 48000);
  ASSERT_EQ(levels.size(), 24U);
  EXPECT_NEAR(levels[8], 10 * std::log10(0.9), 1e-3);
  EXPECT_NEAR(levels[17], -10, 1e-3);
  EXPECT_LT(levels[12], -100);
  EXPECT_EQ(bark_levels(x, 8000).size(), 18U);
}

TEST(Bark, AnOddLengthKeepsItsOwnBins) {
  const std::vector<float> x = white_noise(4001);
  const PowerSpectrum spectrum = power_spectrum(x, 8000);
  ASSERT_EQ(spectrum.power.size(), 2001U);
  for (const int k : {0, 77, 2000}) {
    const double expected = std::norm(spectrum_at(x, k * 8000.0 / 4001, 8000));
    EXPECT_NEAR(spectrum.power[k], expected, 1e-3 * expected);
  }
}

TEST(Bark, SpreadIsTheRmsDifferenceOfAllPairs) {
  const std::vector<BandValues> levels{{-3, 0}, {-7, 0}, {-4.5, 0}, {-12, 0}};
  double squares = 0;
  for (const BandValues& a : levels) {
    for (const BandValues& b : levels) squares += std::pow(a[0] - b[0], 2);
  }
  EXPECT_THAT(spread(levels),
              testing::ElementsAre(testing::DoubleNear(std::sqrt(squares / 12), 1e-12), 0));
}

}  // namespace
}  // namespace thrum::test
