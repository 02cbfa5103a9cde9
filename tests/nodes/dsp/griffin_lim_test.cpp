// Griffin-Lim against a plain Fourier transform, and the resizing of grids against closed forms.
#include "nodes/dsp/neural/griffin_lim.h"

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "nodes/dsp/neural/grid.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using Spectrogram = std::vector<std::complex<float>>;

constexpr int kSize = 64;
constexpr int kHop = 16;
constexpr int kBins = 33;
constexpr int kSamples = 60 * kHop;

Spectrogram transform(const std::vector<float>& x) {
  Spectrogram result;
  for (int centre = 0; centre <= kSamples; centre += kHop) {
    for (int bin = 0; bin < kBins; ++bin) {
      std::complex<double> sum;
      for (int i = 0; i < kSize; ++i) {
        const int at = centre - kSize / 2 + i;
        const double angle = 2 * std::numbers::pi * i / kSize;
        if (at < 0 || at >= kSamples) continue;
        sum += x[at] * (0.5 - 0.5 * std::cos(angle)) * std::polar(1.0, -angle * bin);
      }
      result.emplace_back(sum);
    }
  }
  return result;
}

std::vector<float> magnitudes_of(const std::vector<float>& x) {
  std::vector<float> result;
  for (const std::complex<float> value : transform(x)) result.push_back(std::abs(value));
  return result;
}

Spectrogram random_phases(std::size_t count) {
  Spectrogram result;
  for (const float turn : white_noise(static_cast<int>(count), 7)) {
    result.push_back(std::polar(1.0F, std::numbers::pi_v<float> * turn));
  }
  return result;
}

TEST(GriffinLim, GivesBackTheSoundFromItsOwnPhases) {
  const std::vector<float> x = white_noise(kSamples);
  for (const int iterations : {0, 5}) {
    Spectrogram guess = transform(x);
    EXPECT_GT(snr_db(GriffinLim(kSize).invert(magnitudes_of(x), guess, iterations), x), 90);
  }
}

TEST(GriffinLim, ApproachesTheMagnitudesFromRandomPhases) {
  const std::vector<float> target = magnitudes_of(white_noise(kSamples));
  const auto fit_db = [&](int iterations) {
    Spectrogram guess = random_phases(target.size());
    return snr_db(magnitudes_of(GriffinLim(kSize).invert(target, guess, iterations)), target);
  };
  EXPECT_LT(fit_db(0), 8);
  EXPECT_GT(fit_db(32), 16);
}

TEST(GriffinLim, KeepsASinesPitchWhenItsPartialsAreContinued) {
  const std::vector<float> target = magnitudes_of(sine(kSamples, 10.3, kSize));
  const auto amplitude = [&](bool continued) {
    Spectrogram guess = random_phases(target.size());
    if (continued) continue_partials(target, kBins, guess);
    return amplitude_at(GriffinLim(kSize).invert(target, guess, 32), 10.3, kSize);
  };
  EXPECT_NEAR(amplitude(true), 1, 0.01);
  EXPECT_LT(amplitude(false), 0.95);
}

TEST(Grid, EnlargesWithKeysKernel) {
  const std::vector<ResizeTaps> taps = cubic_taps(5, 9);
  EXPECT_EQ(taps[3].first, 0);
  EXPECT_THAT(taps[3].weights, testing::ElementsAre(-0.09375F, 0.59375F, 0.59375F, -0.09375F));
  // Beyond the end, the last point is repeated.
  EXPECT_EQ(taps[7].first, 2);
  EXPECT_THAT(taps[7].weights, testing::ElementsAre(-0.09375F, 0.59375F, 0.5F));
}

TEST(Grid, ShrinksWithoutAliasing) {
  Grid in({41, 21}, 2);
  for (int row = 0; row < 41; ++row) {
    for (int column = 0; column < 21; ++column) {
      in.cell(row, column)[0] = static_cast<float>(row + 100 * column);
      in.cell(row, column)[1] = row % 2 == 0 ? 1 : -1;
    }
  }
  Grid out;
  GridResizer().resize(in, {11, 11}, out);
  EXPECT_NEAR(out.cell(5, 3)[0], 20 + 100 * 6, 1e-3);
  EXPECT_NEAR(out.cell(5, 3)[1], 0, 0.01);
}

}  // namespace
}  // namespace thrum::test
