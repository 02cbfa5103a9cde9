// The optimiser and the distance of `thrum match`.
#include <gmock/gmock.h>

#include <cmath>

#include "analysis/match/cma_es.h"
#include "analysis/match/profile.h"
#include "tests/support/measure.h"

namespace thrum::match {
namespace {

using Samples = std::vector<float>;

constexpr int kRate = kProfileRate;

Samples burst(int seed, double decay, double tone_hz = 0) {
  Samples x = test::white_noise(kRate, seed);
  const Samples tone = test::sine(kRate, tone_hz, kRate);
  for (int n = 0; n < kRate; ++n) x[n] = (0.3 * x[n] + tone[n]) * std::exp(-decay * n / kRate);
  return x;
}

TEST(CmaEs, FollowsANarrowSlantingValleyToItsFloor) {
  CmaEs strategy({0, 0, 0}, 0.2, 1);
  for (int generation = 0; generation < 120; ++generation) {
    std::vector<double> costs;
    for (const Point& x : strategy.ask()) {
      costs.push_back(1000 * std::pow(x[0] - x[1], 2) + std::pow(x[0] + x[1] - 1.4, 2) +
                      std::pow(x[2] + 0.3, 2));
    }
    strategy.tell(costs);
  }
  EXPECT_THAT(strategy.mean(), testing::Pointwise(testing::DoubleNear(0.01), {0.7, 0.7, -0.3}));
}

TEST(MatchDistance, IgnoresTheLevelTheLeadInAndTheParticularNoise) {
  const Target target(burst(1, 12));
  Samples other = burst(2, 12);
  for (float& sample : other) sample *= 0.01F;
  other.insert(other.begin(), 3001, 0);
  const double alike = target.distance(other, false);
  EXPECT_LT(alike, 0.08);
  EXPECT_GT(target.distance(burst(1, 40), false), 2 * alike);
  EXPECT_GT(target.distance(burst(1, 12, 900), false), 2 * alike);
  EXPECT_EQ(target.distance(Samples(kRate), false), 1);
}

TEST(MatchDistance, TellsPulsesFromHissOfTheSameSpectrum) {
  const auto hiss = [](int seed, double pulse_hz) {
    Samples x = test::white_noise(std::size_t{4} * kRate, seed);
    for (std::size_t n = 0; n < x.size(); ++n)
      x[n] *= std::exp(-5 * std::fmod(pulse_hz * n / kRate, 1));
    return x;
  };
  const Target target(hiss(1, 20));
  ASSERT_TRUE(target.is_steady());
  const double alike = target.distance(hiss(2, 20), true);
  EXPECT_GT(target.distance(hiss(2, 0), true), 3 * alike);
  EXPECT_GT(target.distance(hiss(2, 45), true), 2 * alike);
}

}  // namespace
}  // namespace thrum::match
