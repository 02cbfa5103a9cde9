// The search for grains against plain loops, and the sound of the fitted patch.
#include "analysis/fit/concatenative/concatenative.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "analysis/fit/concatenative/grains.h"
#include "fit/play_fit.h"
#include "tests/support/textures.h"

namespace thrum::test {
namespace {

constexpr int kRate = 11025;
constexpr int kHop = 16;
constexpr int kHalf = 256;

double spearman(const float* a, const float* b, int size) {
  const auto rank = [size](const float* x, int i) {
    const auto below = std::count_if(x, x + size, [&](float other) { return other < x[i]; });
    return below + (std::count(x, x + size, x[i]) - size) / 2.0;
  };
  double product = 0;
  double a_squares = 0;
  double b_squares = 0;
  for (int i = 0; i < size; ++i) {
    product += rank(a, i) * rank(b, i);
    a_squares += std::pow(rank(a, i), 2);
    b_squares += std::pow(rank(b, i), 2);
  }
  return product / std::sqrt(a_squares * b_squares);
}

Samples play_grains(const Samples& source, double seconds, ConcatenativeOptions::Joins joins) {
  const std::vector<Recording> recordings{{"a.wav", {kRate, {source}}}};
  return play_fit(fit_concatenative(recordings, {.joins = joins}), seconds * kRate,
                  {.rate = kRate, .cues = {{0, "continuity", 0}}})[0];
}

TEST(HalfGrains, CorrelationIsSpearmansEvenWithTies) {
  Samples x = white_noise(1000);
  for (float& sample : x) sample = std::round(8 * sample);
  const texture::RankedRuns runs(x, 100, 7);
  for (const int other : {0, 1, 50, runs.count() - 1}) {
    EXPECT_NEAR(runs.correlation(3, other), spearman(&x[21], &x[7 * other], 100), 1e-6);
  }
}

TEST(HalfGrains, PlainNeighboursAreTheTenNearest) {
  const Samples x = white_noise(3000);
  const GrainTable table = texture::find_grains(x, kRate, true).table;
  ASSERT_EQ(table.hop, kHop);
  std::vector<std::pair<double, int>> all;
  for (int half = 0; half * kHop + 2 * kHalf <= 3000; ++half) {
    all.emplace_back(spearman(&x[40 * kHop], &x[half * kHop], kHalf), half);
  }
  std::ranges::sort(all, std::greater{});
  for (int i = 0; i < 10; ++i) {
    EXPECT_EQ(table.rows[40][i].half, all[i].second);
    EXPECT_NEAR(table.rows[40][i].weight, all[i].first, 1e-5);
  }
}

// Every crack is the same click, so any other height is one that a fade has cut.
TEST(FitConcatenative, MendedJoinsCutNoTransient) {
  Samples source = white_noise(2 * kRate);
  for (std::size_t i = 0; i < source.size(); ++i) source[i] = i % 1777 == 900 ? 1 : source[i] / 50;
  const auto count = [](const Samples& x, float low, float high) {
    return std::ranges::count_if(x, [&](float v) { return v > low && v < high; });
  };
  const Samples mended = play_grains(source, 10, ConcatenativeOptions::Joins::kMended);
  EXPECT_EQ(count(mended, 0.1F, 0.98F), 0);
  EXPECT_NEAR(count(mended, 0.98F, 1.02F), 62, 20);
  EXPECT_GT(count(play_grains(source, 10, ConcatenativeOptions::Joins::kPlain), 0.1F, 0.98F), 20);
}

TEST(FitConcatenative, MendedJoinsMakeNoStepsOfLevelAndCopyNothing) {
  Samples source = white_noise(4 * kRate);
  for (std::size_t i = 0; i < source.size(); ++i) {
    source[i] *= 0.05 * std::pow(5, std::sin(6.0 * i / kRate));
  }
  const auto largest_step_db = [](const Samples& x) {
    double most = 0;
    for (std::size_t i = kHalf; i + kHalf < x.size(); i += kHalf) {
      most = std::max(most, std::abs(decibels(rms({&x[i], kHalf}) / rms({&x[i - kHalf], kHalf}))));
    }
    return most;
  };
  const Samples mended = play_grains(source, 30, ConcatenativeOptions::Joins::kMended);
  EXPECT_LT(largest_step_db(mended), largest_step_db(source) + 2.5);
  EXPECT_GT(largest_step_db(play_grains(source, 10, ConcatenativeOptions::Joins::kPlain)), 12);
  EXPECT_NEAR(decibels(rms(mended) / rms(source)), 0, 1);
  EXPECT_LT(best_match({mended.data(), kRate}, source), 0.6);
}

TEST(FitConcatenative, KeepsStereoAndATonesPhase) {
  const std::vector<Recording> recordings{
      {"a.wav", {kRate, {sine(kRate, 311, kRate, 0.5), sine(kRate, 311, kRate, 0.25)}}}};
  const std::vector<Samples> out =
      play_fit(fit_concatenative(recordings), 3 * kRate, {.rate = kRate});
  ASSERT_EQ(out.size(), 2U);
  EXPECT_NEAR(peak(out[0]), 0.5, 0.01);
  EXPECT_NEAR(rms(out[1]), 0.25 / std::sqrt(2), 0.003);
}

}  // namespace
}  // namespace thrum::test
