#include "analysis/fit/atoms/search.h"

#include <Eigen/Cholesky>
#include <algorithm>

namespace thrum::atoms {
namespace {

constexpr double kMemory = 0.55;  // the weight that a round's trials keep in the next
constexpr double kPull = 1;
constexpr double kDamping = 5;
constexpr double kLimit = 4;
// An error beyond this counts in proportion, not squared: the model cannot correct it.
constexpr double kLargeError = 3;

// Coefficient by coefficient, which is quick enough at this size and far quicker to compile.
Eigen::MatrixXd inner(const Eigen::MatrixXd& a, const Eigen::MatrixXd& b) {
  return a.transpose().lazyProduct(b);
}

Eigen::MatrixXd solve(Eigen::MatrixXd normal, double ridge, const Eigen::MatrixXd& right) {
  normal.diagonal().array() += ridge;
  return normal.ldlt().solve(right);
}

}  // namespace

void Search::run_round(const Errors& errors, double spread) {
  for (Trial& trial : trials_) trial.weight *= kMemory;
  // Opposite pairs keep the function's curvature out of the plane's slopes.
  for (int pair = 0; pair < kTrialsPerRound / 2; ++pair) {
    std::vector<double> point = best_;
    for (double& value : point) value += (random_.bits() & 1) != 0 ? spread : -spread;
    trials_.push_back({point, errors(point)});
    for (std::size_t i = 0; i < point.size(); ++i) point[i] = 2 * best_[i] - point[i];
    trials_.push_back({point, errors(point)});
  }
  step(spread);
}

void Search::step(double spread) {
  const auto size = std::ssize(best_);
  const auto figures = std::ssize(trials_[0].errors);
  Eigen::MatrixXd offsets(trials_.size(), size + 1);
  Eigen::MatrixXd errors(trials_.size(), figures);
  for (int row = 0; row < offsets.rows(); ++row) {
    const Trial& trial = trials_[row];
    const double scale = std::sqrt(trial.weight);
    for (int i = 0; i < size; ++i) offsets(row, i) = scale * (trial.point[i] - best_[i]);
    offsets(row, size) = scale * 10;  // large, so that the ridge spares the intercept
    for (int i = 0; i < figures; ++i) errors(row, i) = scale * trial.errors[i];
  }
  const Eigen::MatrixXd plane = solve(inner(offsets, offsets), 1, inner(offsets, errors));

  Eigen::MatrixXd slopes = plane.topRows(size).transpose();
  Eigen::MatrixXd misses = 10 * plane.bottomRows(1).transpose();
  for (int i = 0; i < figures; ++i) {
    const double scale = std::sqrt(kLargeError / std::max(kLargeError, std::abs(misses(i))));
    slopes.row(i) *= scale;
    misses(i) *= scale;
  }
  Eigen::MatrixXd gradient = inner(slopes, misses);
  for (int i = 0; i < size; ++i) gradient(i) += kPull * best_[i];
  const Eigen::MatrixXd change = solve(inner(slopes, slopes), kPull + kDamping, gradient);
  for (int i = 0; i < size; ++i) {
    best_[i] =
        std::clamp(best_[i] - std::clamp(change(i), -2 * spread, 2 * spread), -kLimit, kLimit);
  }
}

}  // namespace thrum::atoms
