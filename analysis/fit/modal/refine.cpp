// Levenberg-Marquardt steps on frequency and log decay, with the amplitudes solved exactly after
// each (variable projection). Products of two partials are geometric sums with closed forms, so a
// step reads the samples only once for each partial.
//
// Left alone, least squares builds any shape from huge partials that nearly cancel, and the first
// per-hit variation would expose them. So each partial has a ridge penalty on its own energy, with
// a weight that rises until it and its neighbours hold little more energy than the sound has there.
#include "analysis/fit/modal/refine.h"

#include <Eigen/Cholesky>
#include <array>

#include "analysis/fit/modal/projection.h"

namespace thrum::modal {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using Group = std::vector<Partial>;

// Neighbours may hold this many times the energy that the sound has at their place.
constexpr double kMaxExcess = 3;
constexpr double kMinRestraint = 1e-6;
// About the variance of the per-hit gains, at which the penalty is the error that they would add.
constexpr double kMaxRestraint = 0.01;

constexpr Complex kI{0, 1};

// The sums over n < frames of q^n, n q^n and n^2 q^n, given q and q^frames.
std::array<Complex, 3> geometric_sums(Complex q, Complex last, double frames) {
  const Complex inverse = std::conj(1.0 - q) / std::norm(1.0 - q);
  const Complex plain = (1.0 - last) * inverse;
  const Complex ramped = (q * plain - frames * last) * inverse;
  return {plain, ramped, (q * (2.0 * ramped + plain) - frames * frames * last) * inverse};
}

// Products of the functions Re(z^n), Re(i z^n), Re(n z^n) and Re(i n z^n) of every partial, with
// each other and with the target. The first two of each partial fill the first half.
struct Products {
  MatrixXd gram;
  VectorXd target;
};

MatrixXd gram_matrix(const Group& group, double frames) {
  const Index count = std::ssize(group);
  std::vector<Complex> pole(count);
  std::vector<Complex> last(count);
  for (Index k = 0; k < count; ++k) {
    pole[k] = std::exp(group[k].exponent());
    if (group[k].damping * frames < 40) last[k] = std::exp(group[k].exponent() * frames);
  }
  MatrixXd gram(4 * count, 4 * count);
  for (Index j = 0; j < count; ++j) {
    for (Index k = 0; k <= j; ++k) {
      const auto sum = geometric_sums(pole[j] * pole[k], last[j] * last[k], frames);
      const auto beat =
          geometric_sums(pole[j] * std::conj(pole[k]), last[j] * std::conj(last[k]), frames);
      for (const auto& [p, q] : {std::pair{0, 0}, {0, 1}, {1, 0}, {1, 1}}) {
        const Complex plus = (beat[p + q] + sum[p + q]) / 2.0;
        const Complex minus = (beat[p + q] - sum[p + q]) / 2.0;
        const Index row = 2 * (p * count + j);
        const Index column = 2 * (q * count + k);
        gram(row, column) = gram(column, row) = plus.real();
        gram(row, column + 1) = gram(column + 1, row) = minus.imag();
        gram(row + 1, column) = gram(column, row + 1) = -plus.imag();
        gram(row + 1, column + 1) = gram(column + 1, row + 1) = minus.real();
      }
    }
  }
  return gram;
}

// The group's target is problem.residual, to which its partials have been added back.
Products products_of(const Problem& problem, const Group& group) {
  const Index count = std::ssize(group);
  Products products{gram_matrix(group, problem.sound.size()), VectorXd(4 * count)};
  const double step_of_others = problem.sound[0] - problem.residual[0];
  for (Index k = 0; k < count; ++k) {
    const Projection sums = project(problem.residual, group[k]);
    products.target[2 * k] = sums.plain.real() - problem.step_weight * step_of_others;
    products.target[2 * k + 1] = -sums.plain.imag();
    products.target[2 * (count + k)] = sums.ramped.real();
    products.target[2 * (count + k) + 1] = -sums.ramped.imag();
    for (Index j = 0; j < count; ++j) products.gram(2 * j, 2 * k) += problem.step_weight;
  }
  return products;
}

// The penalty on each unit of squared amplitude, and how the square root of that
// changes with log damping, relatively.
struct Penalty {
  Penalty(const Partial& partial, const Problem& problem) {
    const double frames = problem.sound.size();
    const double overhang = problem.overhang_price * std::exp(-2 * partial.damping * frames);
    value = (partial.ridge + overhang) / (4 * partial.damping);
    slope = -0.5 - partial.damping * frames * overhang / (partial.ridge + overhang);
  }

  double value;
  double slope;
};

MatrixXd priced_gram(const Products& products, const Group& group, const Problem& problem) {
  const Index size = 2 * std::ssize(group);
  MatrixXd gram = products.gram.topLeftCorner(size, size);
  for (Index i = 0; i < size; ++i) gram(i, i) += Penalty(group[i / 2], problem).value;
  return gram;
}

// Sets the best amplitudes, and returns by how much they lower the cost.
double solve_amplitudes(const Products& products, Group& group, const Problem& problem) {
  const VectorXd target = products.target.head(2 * std::ssize(group));
  const VectorXd best = priced_gram(products, group, problem).llt().solve(target);
  for (Index k = 0; k < std::ssize(group); ++k) group[k].amplitude = {best[2 * k], best[2 * k + 1]};
  return best.dot(target);
}

double energy_within(const Partial& partial, double frames) {
  return -partial.energy() * std::expm1(-2 * partial.damping * frames);
}

void set_restraints(const Problem& problem, const Products& products, Group& group) {
  const double frames = problem.sound.size();
  std::vector<double> allowed;
  for (Partial alone : group) {
    const double unit_energy = -std::expm1(-2 * alone.damping * frames) / (4 * alone.damping);
    alone.amplitude = project(problem.sound, alone).plain / (2 * unit_energy);
    allowed.push_back(kMaxExcess * energy_within(alone, frames) + 1e-30);
  }
  for (int pass = 0; pass < 3; ++pass) {
    solve_amplitudes(products, group, problem);
    std::vector<double> energies;
    for (const Partial& partial : group) energies.push_back(energy_within(partial, frames));
    for (std::size_t k = 0; k < group.size(); ++k) {
      double held = 0;
      for (std::size_t j = 0; j < group.size(); ++j) {
        held += overlap(group[k], group[j]) * energies[j];
      }
      const double factor = std::clamp(held / allowed[k], 0.25, 4.0);
      group[k].ridge = std::clamp(group[k].ridge * factor, kMinRestraint, kMaxRestraint);
    }
  }
}

// The Gauss-Newton equations for changes to each amplitude, then each log damping and angle.
Products normal_equations(const Products& products, const Group& group, const Problem& problem) {
  const Index half = 2 * std::ssize(group);
  VectorXd amplitudes(half);
  for (Index k = 0; k < half / 2; ++k) {
    amplitudes.segment<2>(2 * k) << group[k].amplitude.real(), group[k].amplitude.imag();
  }
  Products normal{products.gram, products.target - products.gram.leftCols(half) * amplitudes};
  for (Index k = 0; k < half / 2; ++k) {
    const Complex by_damping = -group[k].damping * group[k].amplitude;
    const Complex by_angle = kI * group[k].amplitude;
    Eigen::Matrix2d chain;
    chain << by_damping.real(), by_angle.real(), by_damping.imag(), by_angle.imag();
    const Index pole = half + 2 * k;
    normal.gram.middleCols<2>(pole) = normal.gram.middleCols<2>(pole) * chain;
    normal.gram.middleRows<2>(pole) = chain.transpose() * normal.gram.middleRows<2>(pole);
    normal.target.segment<2>(pole) = chain.transpose() * normal.target.segment<2>(pole);

    const Penalty price(group[k], problem);
    for (const Index i : {2 * k, 2 * k + 1}) {
      const double pull = price.value * amplitudes[i];
      normal.gram(i, i) += price.value;
      normal.gram(pole, i) += pull * price.slope;
      normal.gram(pole, pole) += pull * amplitudes[i] * price.slope * price.slope;
      normal.target[i] -= pull;
      normal.target[pole] -= pull * amplitudes[i] * price.slope;
    }
  }
  return normal;  // only its lower triangle is complete, which is all that LLT reads
}

Group stepped(Group group, Products normal, double caution, const Bounds& bounds) {
  const Index half = 2 * std::ssize(group);
  for (Index i = half; i < 2 * half; ++i) {
    normal.gram(i, i) = normal.gram(i, i) * (1 + caution) + 1e-30;
  }
  const VectorXd step = normal.gram.llt().solve(normal.target);
  if (!step.allFinite()) return group;
  for (Index k = 0; k < half / 2; ++k) {
    group[k].damping *= std::exp(std::clamp(step[half + 2 * k], -1.0, 1.0));
    group[k].angle += step[half + 2 * k + 1];
    bounds.apply(group[k]);
  }
  return group;
}

void set_worths(const Products& products, Group& group, const Problem& problem) {
  const Index size = 2 * std::ssize(group);
  const MatrixXd inverse =
      priced_gram(products, group, problem).llt().solve(MatrixXd::Identity(size, size));
  for (Index i = 0; i < size; i += 2) {
    const double re = group[i / 2].amplitude.real();
    const double im = group[i / 2].amplitude.imag();
    const double a = inverse(i, i), b = inverse(i, i + 1), c = inverse(i + 1, i + 1);
    group[i / 2].error_reduction = (c * re * re - 2 * b * re * im + a * im * im) / (a * c - b * b);
  }
}

}  // namespace

void refine(Problem& problem, std::span<Partial> group, int iterations) {
  for (const Partial& partial : group) add_partial(problem.residual, partial, 1);
  Group best(group.begin(), group.end());
  Products products = products_of(problem, best);
  set_restraints(problem, products, best);
  double saving = solve_amplitudes(products, best, problem);
  double caution = 0.01;
  for (int iteration = 0; iteration < iterations; ++iteration) {
    Group trial = stepped(best, normal_equations(products, best, problem), caution, problem.bounds);
    Products trial_products = products_of(problem, trial);
    const double trial_saving = solve_amplitudes(trial_products, trial, problem);
    if (trial_saving > saving) {
      best = std::move(trial);
      products = std::move(trial_products);
      saving = trial_saving;
      caution /= 4;
    } else {
      caution *= 10;
    }
  }
  set_worths(products, best, problem);
  std::ranges::copy(best, group.begin());
  for (const Partial& partial : group) add_partial(problem.residual, partial, -1);
}

}  // namespace thrum::modal
