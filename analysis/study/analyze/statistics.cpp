#include "analysis/study/analyze/statistics.h"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "analysis/study/analyze/distributions.h"

namespace thrum::study {
namespace {

// Rounding leaves about this much where there is no variance at all.
constexpr double kNoVariance = 1e-20;

double ratio(double part, double whole) { return whole > kNoVariance ? part / whole : NAN; }
double sum_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

double squares_about_mean(std::span<const double> values) {
  const double mean = mean_of(values);
  double sum = 0;
  for (const double value : values) sum += (value - mean) * (value - mean);
  return sum;
}

double quantile(const Sample& sorted, double share) {
  const double place = share * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)], place - below);
}

struct Pooled {
  Sample all;
  double within = 0;  // the sum of squares
  int groups = 0;     // that are not empty

  double error_df() const { return static_cast<double>(all.size()) - groups; }
};

Pooled pool(std::span<const Sample> groups) {
  Pooled pooled;
  for (const Sample& group : groups) {
    pooled.all.insert(pooled.all.end(), group.begin(), group.end());
    pooled.within += squares_about_mean(group);
    pooled.groups += group.empty() ? 0 : 1;
  }
  return pooled;
}

Sample column(std::span<const Sample> rows, std::size_t index) {
  Sample values;
  for (const Sample& row : rows) values.push_back(row[index]);
  return values;
}

}  // namespace

double mean_of(std::span<const double> values) { return ratio(sum_of(values), values.size()); }

Summary summarize(Sample values) {
  Summary summary;
  const int count = summary.count = static_cast<int>(values.size());
  if (count == 0) return summary;
  std::ranges::sort(values);
  summary.mean = mean_of(values);
  summary.deviation = std::sqrt(ratio(squares_about_mean(values), count - 1));
  const double margin = t_quantile(0.975, count - 1) * summary.deviation / std::sqrt(count);
  summary.mean_low = summary.mean - margin;
  summary.mean_high = summary.mean + margin;
  summary.lowest = values.front();
  summary.lower_quartile = quantile(values, 0.25);
  summary.median = quantile(values, 0.5);
  summary.upper_quartile = quantile(values, 0.75);
  summary.highest = values.back();
  int outside = count / 2;
  while (outside >= 0 && coin_lower_p(outside, count) > 0.025) --outside;
  if (outside >= 0) {
    summary.median_low = values[outside];
    summary.median_high = values[count - 1 - outside];
  }
  return summary;
}

Test t_test(const Sample& values, double null_mean) {
  if (values.size() < 2) return {};
  const double df = static_cast<double>(values.size()) - 1;
  const double variance = squares_about_mean(values) / df;
  const double effect =
      variance > kNoVariance ? (mean_of(values) - null_mean) / std::sqrt(variance) : NAN;
  const double t = effect * std::sqrt(df + 1);
  return {t, df, NAN, t_two_sided_p(t, df), effect};
}

// The prior is a normal one whose variance g is inverse-gamma. The integral over log g is smooth
// and falls off fast both ways, which suits the trapezoid rule.
double bayes_factor(double t, int count) {
  if (!std::isfinite(t) || count < 2) return NAN;
  constexpr double kScaleSquared = 0.5;
  constexpr double kStep = 0.05;
  const double df = count - 1;
  double sum = 0;
  for (int i = -200; i <= 1200; ++i) {
    const double g = std::exp(i * kStep);
    const double spread = 1 + count * g;
    const double log_likelihood_ratio =
        count / 2.0 * (std::log1p(t * t / df) - std::log1p(t * t / (df * spread))) -
        std::log(spread) / 2;
    sum += std::exp(log_likelihood_ratio - std::log(g) / 2 - kScaleSquared / (2 * g));
  }
  return sum * kStep * std::sqrt(kScaleSquared / (2 * std::numbers::pi));
}

std::string describe_evidence(double bayes_factor) {
  if (std::isnan(bayes_factor)) return "";
  const double odds = std::max(bayes_factor, 1 / bayes_factor);
  const char* strength = odds > 100  ? "extreme"
                         : odds > 30 ? "very strong"
                         : odds > 10 ? "strong"
                         : odds > 3  ? "moderate"
                                     : "anecdotal";
  return std::string(strength) + " evidence for " +
         (bayes_factor > 1 ? "a difference" : "no difference");
}

Test one_way_anova(std::span<const Sample> groups) {
  const Pooled pooled = pool(groups);
  const double df = pooled.groups - 1;
  if (df < 1 || pooled.error_df() < 1) return {};
  const double total = squares_about_mean(pooled.all);
  const double between = std::max(0.0, total - pooled.within);
  const double f = ratio(between / df, pooled.within / pooled.error_df());
  return {f, df, pooled.error_df(), f_upper_p(f, df, pooled.error_df()), ratio(between, total)};
}

double tukey_p(std::span<const Sample> groups, std::size_t first, std::size_t second) {
  const Pooled pooled = pool(groups);
  const double variance = ratio(pooled.within, pooled.error_df()) / 2 *
                          (ratio(1, groups[first].size()) + ratio(1, groups[second].size()));
  const double difference = mean_of(groups[first]) - mean_of(groups[second]);
  return range_upper_p(std::sqrt(ratio(difference * difference, variance)), pooled.groups,
                       pooled.error_df());
}

Test repeated_measures_anova(std::span<const Sample> rows) {
  if (rows.size() < 2 || rows[0].size() < 2) return {};
  const std::size_t conditions = rows[0].size();
  Sample means(conditions);
  for (std::size_t c = 0; c < conditions; ++c) means[c] = mean_of(column(rows, c));
  const double grand = mean_of(means);
  std::vector<Sample> products(conditions, Sample(conditions));  // of the residuals
  for (const Sample& row : rows) {
    const double offset = mean_of(row) - grand;
    for (std::size_t a = 0; a < conditions; ++a) {
      for (std::size_t b = 0; b < conditions; ++b) {
        products[a][b] += (row[a] - means[a] - offset) * (row[b] - means[b] - offset);
      }
    }
  }
  double error = 0;
  double squares = 0;
  for (std::size_t a = 0; a < conditions; ++a) {
    error += products[a][a];
    for (const double product : products[a]) squares += product * product;
  }
  if (!(error > kNoVariance)) return {};
  const auto listeners = static_cast<double>(rows.size());
  const double between = listeners * squares_about_mean(means);
  const double f = between * (listeners - 1) / error;
  const double df = error * error / squares;  // epsilon * (conditions - 1)
  const double error_df = df * (listeners - 1);
  return {f, df, error_df, f_upper_p(f, df, error_df), between / (between + error)};
}

double bonferroni(double p, int tests) { return std::isnan(p) ? p : std::min(1.0, p * tests); }

ChiSquared chi_squared(std::span<const Sample> counts) {
  if (counts.empty()) return {};
  Sample row_sums;
  for (const Sample& row : counts) row_sums.push_back(sum_of(row));
  Sample column_sums(counts[0].size());
  for (std::size_t c = 0; c < column_sums.size(); ++c) column_sums[c] = sum_of(column(counts, c));
  const auto used = [](const Sample& sums) {
    return static_cast<double>(sums.size() - std::ranges::count(sums, 0.0));
  };
  if (used(row_sums) < 2 || used(column_sums) < 2) return {};
  const double total = sum_of(row_sums);
  double sum = 0;
  double least = total;
  for (std::size_t r = 0; r < row_sums.size(); ++r) {
    for (std::size_t c = 0; c < column_sums.size(); ++c) {
      const double expected = row_sums[r] * column_sums[c] / total;
      if (expected == 0) continue;
      sum += (counts[r][c] - expected) * (counts[r][c] - expected) / expected;
      least = std::min(least, expected);
    }
  }
  const double df = (used(row_sums) - 1) * (used(column_sums) - 1);
  const double effect = std::sqrt(sum / total / (std::min(used(row_sums), used(column_sums)) - 1));
  return {{sum, df, NAN, chi_squared_upper_p(sum, df), effect}, least};
}

void Detections::add(bool synthetic, bool heard_as_synthetic) {
  ++(synthetic ? (heard_as_synthetic ? hits : misses)
               : (heard_as_synthetic ? false_alarms : rejections));
}

double Detections::accuracy() const {
  return ratio(hits + rejections, hits + misses + false_alarms + rejections);
}

double Detections::discrimination() const {
  return (ratio(hits, hits + misses) - ratio(false_alarms, false_alarms + rejections) + 1) / 2;
}

double Detections::f_measure() const { return ratio(2 * hits, 2 * hits + misses + false_alarms); }

}  // namespace thrum::study
