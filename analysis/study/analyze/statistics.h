// The statistics of listening tests. Whatever the data cannot define is NaN.
#pragma once

#include <cmath>
#include <span>
#include <string>
#include <vector>

namespace thrum::study {

using Sample = std::vector<double>;

double mean_of(std::span<const double> values);

// Intervals are at 95 %.
struct Summary {
  int count = 0;
  double mean = NAN, deviation = NAN, mean_low = NAN, mean_high = NAN;
  // The median's interval lies between order statistics, and needs six values.
  double median = NAN, median_low = NAN, median_high = NAN;
  double lowest = NAN, lower_quartile = NAN, upper_quartile = NAN, highest = NAN;
};
Summary summarize(Sample values);

struct Test {
  double statistic = NAN;
  double df = NAN;
  double error_df = NAN;  // of an ANOVA
  double p = NAN;
  double effect = NAN;  // Cohen's d, (partial) eta squared, or Cramer's V
};

// Two-sided, of one sample or of paired differences.
Test t_test(const Sample& values, double null_mean);

// BF10 of that test, with the JZS prior: Cauchy on the effect size, of scale 1 / sqrt(2) (Rouder et
// al., "Bayesian t tests for accepting and rejecting the null hypothesis").
double bayes_factor(double t, int count);
// "moderate evidence for a difference" and so on.
std::string describe_evidence(double bayes_factor);

Test one_way_anova(std::span<const Sample> groups);
// Tukey's p for two of the groups, in Kramer's form for unequal sizes.
double tukey_p(std::span<const Sample> groups, std::size_t first, std::size_t second);
// Each row is one listener's value for every condition. The degrees of freedom and p carry the
// Greenhouse-Geisser correction.
Test repeated_measures_anova(std::span<const Sample> rows);

double bonferroni(double p, int tests);

struct ChiSquared : Test {
  double least_expected = NAN;  // under 5, p is rough
};
// Pearson's test of independence, with no continuity correction. Empty rows and columns are
// dropped.
ChiSquared chi_squared(std::span<const Sample> counts);

// Answers to "recorded or synthetic?", with synthetic as the positive class.
struct Detections {
  int hits = 0;
  int misses = 0;
  int false_alarms = 0;
  int rejections = 0;

  void add(bool synthetic, bool heard_as_synthetic);
  double accuracy() const;
  double discrimination() const;  // (hit rate - false alarm rate + 1) / 2
  double f_measure() const;
};

}  // namespace thrum::study
