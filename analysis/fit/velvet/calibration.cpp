// The cost has several valleys, and steps where an impulse moves by a frame; so the search is
// differential evolution (Storn and Price), over the unit cube.
#include "analysis/fit/velvet/calibration.h"

#include <algorithm>
#include <cmath>

#include "base/yaml/yaml_text.h"

namespace thrum {
namespace {

using Point = std::vector<double>;

constexpr int kPopulation = 30;
constexpr int kGenerations = 70;
constexpr int kDraws = 256;

// Between settings that match about equally, these prefer the one that keeps the take's own colour,
// smears it least and costs least. Each is in dB of spread.
constexpr double kCostPerColouringDb = 0.1;
constexpr double kCostPerSecond = 2;
constexpr double kCostPerImpulse = 0.003;

constexpr double kDeepestCutDb = 30;

// Each member is pulled towards the best, and pushed by the difference of two others.
Point minimise(int dimensions, const std::function<double(const Point&)>& cost,
               const FitProgress& progress) {
  Random random;
  std::vector members(kPopulation, Point(dimensions));
  std::vector<double> costs;
  for (Point& member : members) {
    for (double& x : member) x = random.uniform();
    costs.push_back(cost(member));
  }
  const auto best = [&]() -> const Point& {
    return members[std::ranges::min_element(costs) - costs.begin()];
  };
  for (int generation = 0; generation < kGenerations; ++generation) {
    const double done = 1.0 * generation / kGenerations;
    progress(done);
    for (int i = 0; i < kPopulation; ++i) {
      const Point& a = members[random.below(kPopulation)];
      const Point& b = members[random.below(kPopulation)];
      const double step = random.uniform(0.4, 0.9);
      const double pull = step * std::min(1.0, 2 * done);
      Point trial = members[i];
      for (int d = 0; d < dimensions; ++d) {
        if (random.uniform() > 0.9) continue;
        const double x = trial[d] + pull * (best()[d] - trial[d]) + step * (a[d] - b[d]);
        trial[d] = x < 0 || x > 1 ? (trial[d] + std::clamp(x, 0.0, 1.0)) / 2 : x;
      }
      if (const double trial_cost = cost(trial); trial_cost <= costs[i]) {
        members[i] = std::move(trial);
        costs[i] = trial_cost;
      }
    }
  }
  return best();
}

double mismatch(const Prediction& prediction, const BandValues& spread_db) {
  return mean_absolute_difference(prediction.spread_db, spread_db) +
         kCostPerColouringDb * prediction.colouring_db;
}

VelvetSettings velvet_at(const Point& x) {
  const auto logarithmic = [](double low, double high, double place) {
    return round_to_digits(low * std::pow(high / low, place), 3);
  };
  return {.shelf_hz = logarithmic(20, 16000, x[0]),
          .shelf_db = round_to_decimals(std::lerp(-40, 20, x[1]), 1),
          .length_seconds = logarithmic(0.0005, SpreadPredictor::kLongestSeconds, x[2]),
          .impulses = static_cast<int>(std::lround(std::lerp(3.5, 16.4, x[3]))),
          .decay_db = round_to_decimals(std::lerp(6, 40, x[4]), 1),
          .wet = logarithmic(0.005, 2, x[5])};
}

EqCuts cuts_at(const Point& x) {
  EqCuts cuts;
  for (int band = 0; band < kEqBands; ++band) {
    cuts[band] = round_to_decimals(kDeepestCutDb * x[band] * x[band], 1);
  }
  return cuts;
}

}  // namespace

VelvetSettings calibrate_velvet(const SpreadPredictor& predictor, const BandValues& spread_db,
                                const FitProgress& progress) {
  const auto cost = [&](const Point& x) {
    const VelvetSettings settings = velvet_at(x);
    return mismatch(predictor.velvet(settings, kDraws), spread_db) +
           kCostPerSecond * settings.length_seconds + kCostPerImpulse * settings.impulses;
  };
  return velvet_at(minimise(6, cost, progress));
}

EqCuts calibrate_equaliser(const SpreadPredictor& predictor, const BandValues& spread_db,
                           const FitProgress& progress) {
  const auto cost = [&](const Point& x) {
    return mismatch(predictor.equaliser(cuts_at(x), kDraws), spread_db);
  };
  return cuts_at(minimise(kEqBands, cost, progress));
}

}  // namespace thrum
