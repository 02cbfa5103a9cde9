#include "analysis/match/cma_es.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/measure/series.h"

namespace thrum::match {
namespace {

double squared_norm(const Point& x) {
  return std::inner_product(x.begin(), x.end(), x.begin(), 0.0);
}

}  // namespace

CmaEs::CmaEs(Point start, double step, std::uint64_t seed)
    : n_(start.size()),
      mean_(std::move(start)),
      step_(step),
      random_(seed),
      step_path_(n_),
      covariance_path_(n_),
      covariance_(n_, Point(n_)),
      factor_(covariance_) {
  // A few more than the usual 4 + 3 ln n, against noise.
  const int parents = 3 + static_cast<int>(1.5 * std::log(n_ + 1.0));
  weights_.resize(parents);
  for (int i = 0; i < parents; ++i) weights_[i] = std::log((parents + 0.5) / (i + 1));
  const double total = sum(weights_);
  for (double& weight : weights_) weight /= total;
  for (std::size_t i = 0; i < n_; ++i) covariance_[i][i] = factor_[i][i] = 1;
}

Point CmaEs::correlated(const Point& normal) const {
  Point y(n_);
  for (std::size_t i = 0; i < n_; ++i)
    y[i] = std::inner_product(normal.begin(), normal.end(), factor_[i].begin(), 0.0);
  return y;
}

std::vector<Point> CmaEs::ask() {
  normals_.assign(2 * weights_.size(), Point(n_));
  std::vector<Point> points;
  points.reserve(normals_.size());
  for (Point& normal : normals_) {
    for (double& value : normal) value = random_.normal();
    Point& point = points.emplace_back(correlated(normal));
    for (std::size_t i = 0; i < n_; ++i) point[i] = mean_[i] + step_ * point[i];
  }
  return points;
}

void CmaEs::tell(std::span<const double> costs) {
  if (n_ == 0) return;
  const double n = n_;
  const double mu = 1 / squared_norm(weights_);
  const double c_sigma = (mu + 2) / (n + mu + 5);
  const double c_c = (4 + mu / n) / (n + 4 + 2 * mu / n);
  const double c_1 = 2 / ((n + 1.3) * (n + 1.3) + mu);
  const double c_mu = std::min(1 - c_1, 2 * (mu - 2 + 1 / mu) / ((n + 2) * (n + 2) + mu));
  const double damping = 1 + c_sigma + 2 * std::max(0.0, std::sqrt((mu - 1) / (n + 1)) - 1);

  std::vector<std::size_t> order(costs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return costs[i]; });
  for (Point& row : covariance_) {
    for (double& value : row) value *= 1 - c_1 - c_mu;
  }
  Point z(n_);
  for (std::size_t rank = 0; rank < weights_.size(); ++rank) {
    const Point& normal = normals_[order[rank]];
    const Point y = correlated(normal);
    for (std::size_t i = 0; i < n_; ++i) {
      z[i] += weights_[rank] * normal[i];
      for (std::size_t j = 0; j < n_; ++j) covariance_[i][j] += c_mu * weights_[rank] * y[i] * y[j];
    }
  }

  const Point y = correlated(z);
  for (std::size_t i = 0; i < n_; ++i) {
    mean_[i] += step_ * y[i];
    step_path_[i] = (1 - c_sigma) * step_path_[i] + std::sqrt(c_sigma * (2 - c_sigma) * mu) * z[i];
    covariance_path_[i] = (1 - c_c) * covariance_path_[i] + std::sqrt(c_c * (2 - c_c) * mu) * y[i];
  }
  for (std::size_t i = 0; i < n_; ++i) {
    for (std::size_t j = 0; j < n_; ++j)
      covariance_[i][j] += c_1 * covariance_path_[i] * covariance_path_[j];
  }
  const double expected_norm = std::sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n));
  step_ *= std::exp(c_sigma / damping * (std::sqrt(squared_norm(step_path_)) / expected_norm - 1));
  factorise();
}

void CmaEs::factorise() {
  for (std::size_t i = 0; i < n_; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      double rest = covariance_[i][j];
      for (std::size_t k = 0; k < j; ++k) rest -= factor_[i][k] * factor_[j][k];
      factor_[i][j] = i == j ? std::sqrt(std::max(rest, 1e-12)) : rest / factor_[j][j];
    }
  }
}

}  // namespace thrum::match
