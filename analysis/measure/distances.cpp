#include "analysis/measure/distances.h"

#include <Eigen/Eigenvalues>
#include <cmath>
#include <limits>

namespace thrum {
namespace {

// A vector is a column, which is how Vectors lie in memory.
using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;
using Solver = Eigen::SelfAdjointEigenSolver<Matrix>;

Matrix columns_of(const Vectors& set) {
  return Eigen::Map<const Matrix>(set.values.data(), set.dimensions, set.count());
}

// Every matrix product goes through this, since each kind of Eigen expression takes seconds to
// compile.
Matrix inner_products(const Matrix& a, const Matrix& b) { return a.transpose() * b; }

// The square roots of the eigenvalues. A root would magnify rounding error, so tiny ones become 0.
Vector roots(const Solver& solver) {
  const Vector& values = solver.eigenvalues();
  const double noise = values.maxCoeff() * values.size() * std::numeric_limits<double>::epsilon();
  return values.unaryExpr([noise](double value) { return value > noise ? std::sqrt(value) : 0; });
}

// Subtracts the mean column from each, and returns that mean.
Vector centre(Matrix& x) {
  Vector mean = x.rowwise().mean();
  x.colwise() -= mean;
  return mean;
}

// F such that F F' is the covariance, with no more columns than it needs.
Matrix covariance_factor(Matrix centred) {
  centred /= std::sqrt(centred.cols() - 1.0);
  if (centred.cols() <= centred.rows()) return centred;
  const Matrix rows = centred.transpose();
  const Solver solver(inner_products(rows, rows));
  return solver.eigenvectors() * roots(solver).asDiagonal();
}

// The mean of `term` over all pairs; within one set, over those of two different vectors.
template <class Term>
double mean_over_pairs(const Vectors& a, const Vectors& b, bool within,
                       const std::function<void()>& poll, Term term) {
  const auto vector = [](const Vectors& set, std::size_t index) {
    return Eigen::Map<const Vector>(set.row(index).data(), set.dimensions);
  };
  double sum = 0;
  double pairs = 0;
  for (std::size_t i = 0; i < a.count(); ++i) {
    if (poll) poll();
    const std::size_t partners = within ? i : b.count();
    double row_sum = 0;
    for (std::size_t j = 0; j < partners; ++j) row_sum += term(vector(a, i), vector(b, j));
    sum += row_sum;
    pairs += partners;
  }
  return pairs > 0 ? sum / pairs : 0;
}

struct Component {
  Vector scores;
  double sum_of_squares = 0;
};

// The largest first, from whichever of X X' and X' X is smaller.
std::array<Component, 2> first_components(const Matrix& centred) {
  const bool few = centred.cols() <= centred.rows();
  const Matrix tall = few ? centred : Matrix(centred.transpose());
  const Solver solver(inner_products(tall, tall));
  const Vector sizes = roots(solver);
  std::array<Component, 2> components;
  Eigen::Index index = sizes.size();
  for (Component& component : components) {
    component.scores = Vector::Zero(centred.cols());
    if (--index < 0 || sizes[index] == 0) continue;
    const Matrix direction = solver.eigenvectors().col(index);
    component.scores = few ? Matrix(direction * sizes[index]) : inner_products(centred, direction);
    if (-component.scores.minCoeff() > component.scores.maxCoeff()) component.scores *= -1;
    component.sum_of_squares = sizes[index] * sizes[index];
  }
  return components;
}

}  // namespace

// The trace of the root of the covariances' product is the sum of the singular values of Fa' Fb.
double frechet_distance(const Vectors& a, const Vectors& b) {
  Matrix x = columns_of(a);
  Matrix y = columns_of(b);
  const Vector shift = centre(x) - centre(y);
  x = covariance_factor(std::move(x));
  y = covariance_factor(std::move(y));
  const Matrix cross = x.cols() > y.cols() ? inner_products(x, y) : inner_products(y, x);
  const double shared = roots(Solver(inner_products(cross, cross), Eigen::EigenvaluesOnly)).sum();
  const double variance = x.squaredNorm() + y.squaredNorm();
  const double distance = shift.squaredNorm() + variance - 2 * shared;
  return distance > 1e-12 * variance ? distance : 0;
}

double kernel_distance(const Vectors& a, const Vectors& b, const std::function<void()>& poll) {
  const auto kernel = [](const auto& x, const auto& y) {
    const double base = x.dot(y) / x.size() + 1;
    return base * base * base;
  };
  return mean_over_pairs(a, a, true, poll, kernel) + mean_over_pairs(b, b, true, poll, kernel) -
         2 * mean_over_pairs(a, b, false, poll, kernel);
}

double mean_discrepancy(const Vectors& a, const Vectors& b, const std::function<void()>& poll) {
  const auto distance = [](const auto& x, const auto& y) { return (x - y).cwiseAbs().sum(); };
  // The mean includes each vector's distance to itself, which is 0.
  const auto within = [&](const Vectors& set) {
    return mean_over_pairs(set, set, true, poll, distance) * (1 - 1.0 / set.count());
  };
  const double between = mean_over_pairs(a, b, false, poll, distance);
  const double discrepancy = 2 * between - within(a) - within(b);
  return discrepancy > 1e-12 * between ? discrepancy : 0;
}

// The mean divergence from the marginal is its entropy, less the rows' mean entropy.
double inception_score(const Vectors& probabilities) {
  const auto entropy_term = [](double p) { return p > 0 ? -p * std::log(p) : 0; };
  std::vector<double> marginal(probabilities.dimensions);
  double information = 0;
  for (std::size_t i = 0; i < probabilities.values.size(); ++i) {
    marginal[i % marginal.size()] += probabilities.values[i] / probabilities.count();
    information -= entropy_term(probabilities.values[i]) / probabilities.count();
  }
  for (const double p : marginal) information += entropy_term(p);
  return std::exp(information);
}

Projection principal_components(const Vectors& a, const Vectors& b) {
  Vectors both = a;
  both.append(b);
  Matrix x = columns_of(both);
  centre(x);
  const std::array<Component, 2> components = first_components(x);
  const double total = x.squaredNorm();
  Projection projection{{2}, {2}};
  for (std::size_t i = 0; i < both.count(); ++i) {
    for (const Component& component : components) {
      (i < a.count() ? projection.a : projection.b).values.push_back(component.scores[i]);
    }
  }
  for (std::size_t i = 0; i < components.size() && total > 0; ++i) {
    projection.explained[i] = components[i].sum_of_squares / total;
  }
  return projection;
}

}  // namespace thrum
