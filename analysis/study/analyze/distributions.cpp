// The distributions are written through the incomplete beta and gamma functions, since Boost's
// classes for them take several times as long to compile.
#include "analysis/study/analyze/distributions.h"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>

namespace thrum::study {
namespace {

using Policy = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

double normal_lower_p(double z) { return 0.5 * std::erfc(-z / std::numbers::sqrt2); }

// The probability that the range of `count` standard normal values exceeds `width`.
double normal_range_upper_p(double width, int count) {
  constexpr double kStep = 0.1;
  double sum = 0;
  for (int i = -85; i <= 85; ++i) {
    const double z = i * kStep;
    const double below = normal_lower_p(z);
    sum += std::exp(-z * z / 2) *
           (std::pow(below, count - 1) - std::pow(below - normal_lower_p(z - width), count - 1));
  }
  return count * sum * kStep / std::sqrt(2 * std::numbers::pi);
}

}  // namespace

double f_upper_p(double f, double df1, double df2) {
  if (!(f >= 0 && df1 > 0 && df2 > 0)) return NAN;
  return boost::math::ibeta(df2 / 2, df1 / 2, df2 / (df2 + df1 * f), Policy());
}

double t_two_sided_p(double t, double df) { return f_upper_p(t * t, 1, df); }

double t_quantile(double probability, double df) {
  if (!(probability > 0 && probability < 1 && df > 0)) return NAN;
  const double tails = 2 * std::min(probability, 1 - probability);
  double low = 0;  // angles, whose tangents span every t
  double high = std::numbers::pi / 2;
  for (int i = 0; i < 52; ++i) {
    const double middle = (low + high) / 2;
    (t_two_sided_p(std::tan(middle), df) > tails ? low : high) = middle;
  }
  return std::copysign(std::tan(low), probability - 0.5);
}

double chi_squared_upper_p(double chi_squared, double df) {
  if (!(chi_squared >= 0 && df > 0)) return NAN;
  return boost::math::gamma_q(df / 2, chi_squared / 2, Policy());
}

double coin_lower_p(int heads, int tosses) {
  if (heads < 0 || heads >= tosses) return heads < 0 ? 0 : 1;
  return boost::math::ibeta(1.0 * tosses - heads, heads + 1.0, 0.5, Policy());
}

// The mean of the normal case over the estimated deviation s, by the trapezoid rule in log s.
double range_upper_p(double q, int means, double df) {
  if (!(q >= 0 && means > 1 && df > 0)) return NAN;
  const double step = std::min(0.1, 0.5 / std::sqrt(2 * df));
  double sum = 0;
  double weights = 0;
  for (int i = -300; i <= 40; ++i) {
    const double s = std::exp(i * step);
    const double weight = std::exp(df * (i * step - (s * s - 1) / 2));
    if (weight < 1e-20) continue;
    sum += weight * normal_range_upper_p(q * s, means);
    weights += weight;
  }
  return std::clamp(sum / weights, 0.0, 1.0);
}

}  // namespace thrum::study
