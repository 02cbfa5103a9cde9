// The built-in embedding, the knocking features and the share of a texture that is new.
#include "analysis/measure/embedding.h"

#include <gmock/gmock.h>

#include <cmath>

#include "analysis/measure/distances.h"
#include "analysis/measure/knocking.h"
#include "analysis/measure/novelty.h"
#include "analysis/recordings/recordings.h"
#include "base/audio/audio_reader.h"
#include "nodes/dsp/resampling/resample.h"
#include "tests/support/files.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using Samples = std::vector<float>;
constexpr int kRate = 48000;

Samples knock(double level = 1) {
  Samples x = white_noise(kRate / 8);
  for (std::size_t n = 0; n < x.size(); ++n) x[n] *= level * std::exp(-60.0 * n / kRate);
  return x;
}

TEST(Embedding, IgnoresLevelRateAndSilenceButNotTheCourse) {
  const Samples x = knock();
  const Vectors plain = embed(x, kRate);
  ASSERT_EQ(plain.values.size(), kEmbeddingDimensions);
  Samples padded = knock(0.001);
  padded.insert(padded.begin(), kRate, 0);
  padded.resize(5 * kRate);
  EXPECT_LT(mean_discrepancy(plain, embed(padded, kRate)), 0.5);
  EXPECT_LT(mean_discrepancy(plain, embed(resample(x, kRate, 44100), 44100)), 5);
  // Backwards, it has the same spectrum.
  EXPECT_GT(mean_discrepancy(plain, embed(Samples(x.rbegin(), x.rend()), kRate)), 30);
}

TEST(Embedding, GivesFiniteVectorsForAnySound) {
  EXPECT_EQ(embed(white_noise(3 * kRate), kRate).count(), 5U);
  EXPECT_EQ(embed(Samples(100, 0.5), kRate).count(), 0U);
  for (const double rate : {10, 8000, 192000}) {
    for (const Samples& x : {Samples{0, 1e30F}, Samples{1e-19F, 0, 0}, sine(4000, 1, 8)}) {
      const Vectors vectors = embed(x, rate);
      EXPECT_GE(vectors.count(), 1U);
      for (const double value : vectors.values) ASSERT_LT(std::abs(value), 10) << rate;
    }
  }
}

TEST(Embedding, HalfOfEachSurfaceIsNearestToItsOtherHalf) {
  THRUM_NEEDS_RECORDINGS();
  std::vector<std::array<Vectors, 2>> halves;
  std::vector<std::string> surfaces;
  for (const auto& folder : std::filesystem::directory_iterator(recording_path("footsteps"))) {
    std::array<Vectors, 2>& pair = halves.emplace_back();
    int count = 0;
    for (const std::string& file : gather_audio_files({&surfaces.emplace_back(folder.path()), 1})) {
      const Audio step = read_audio(file);
      pair[count++ % 2].append(embed(step.mono(), step.rate));
    }
  }
  ASSERT_GE(halves.size(), 10U);
  for (std::size_t i = 0; i < halves.size(); ++i) {
    const double own = mean_discrepancy(halves[i][0], halves[i][1]);
    for (std::size_t j = 0; j < halves.size(); ++j) {
      if (j == i) continue;
      EXPECT_LT(own, mean_discrepancy(halves[i][0], halves[j][1])) << surfaces[i] << surfaces[j];
    }
  }
}

// Each knock is softer by as much as it is later, at half of full scale a second.
KnockFeatures action(const std::vector<double>& times) {
  Samples x(2 * kRate);
  for (const double time : times) {
    std::ranges::copy(knock(0.1 * (1 - 0.5 * time)), x.begin() + (0.2 + time) * kRate);
  }
  return knock_features(x, kRate);
}

TEST(Knocking, FeaturesFollowTheirDefinitions) {
  const KnockFeatures four = action({0, 0.2, 0.6, 1.2});
  EXPECT_EQ(four.count, 4);
  EXPECT_NEAR(four.duration_seconds.value(), 1.325, 0.02);
  EXPECT_DOUBLE_EQ(four.rate_hz.value(), 4 / four.duration_seconds.value());
  EXPECT_NEAR(four.regularity.value(), std::sqrt(0.08 / 3) / 0.4, 0.005);
  const Samples x = knock();
  const double level = rms(std::span(x).first(kRate / 20)) / peak(x);
  EXPECT_NEAR(four.energy_slope_per_second.value(), -0.5 * level, 0.01 * level);
  EXPECT_NEAR(action({0, 0.3, 0.6}).regularity.value(), 0, 0.005);
}

TEST(Knocking, FeaturesNeedEnoughKnocks) {
  EXPECT_FALSE(action({}).count);
  EXPECT_FALSE(knock_features(white_noise(kRate), kRate).count);
  const KnockFeatures one = action({0});
  EXPECT_TRUE(one.duration_seconds && !one.rate_hz && !one.energy_slope_per_second);
  const KnockFeatures two = action({0, 0.4});
  EXPECT_TRUE(two.rate_hz && two.energy_slope_per_second && !two.regularity);
}

TEST(Novelty, FindsWhatIsRepeatedAtAnotherTimeAndLevel) {
  const Samples other = white_noise(3 * kRate, 1);
  Samples sound = white_noise(2 * kRate + kRate / 10, 2);
  EXPECT_EQ(new_share(sound, other, kRate), 1);
  for (int n = 0; n < kRate; ++n) sound[n] = 0.5 * other[n + 50'037];
  EXPECT_EQ(new_share(sound, other, kRate), 0.5);
}

}  // namespace
}  // namespace thrum::test
