// The statistics of listening tests against published figures and closed forms.
// tests/analysis/study checks them against SciPy, through the program.
#include <gtest/gtest.h>

#include <numbers>

#include "analysis/study/analyze/distributions.h"
#include "analysis/study/analyze/statistics.h"

namespace thrum::study {
namespace {

// Barahona-Rios, "Deep Learning for the Synthesis of Sound Effects", sections 4.4.4 and 5.5.1.
TEST(StudyStatistics, GiveTheThesissBayesFactors) {
  // The thesis rounds t to 3.207, which leaves the factor open by 0.01 either way. At
  // exactly 3.207, SciPy's quadrature of Rouder's integral gives the first figure.
  EXPECT_NEAR(bayes_factor(3.207, 21), 10.03847265, 1e-7);
  EXPECT_NEAR(bayes_factor(3.2074, 21), 10.05, 0.005);
  EXPECT_NEAR(bayes_factor(1.911e-8, 19), 0.237, 0.0005);
  EXPECT_NEAR(bayes_factor(-1.023, 15), 0.41, 0.005);
  EXPECT_EQ(describe_evidence(bayes_factor(10.025, 6)), "extreme evidence for a difference");
  EXPECT_EQ(describe_evidence(10.05), "strong evidence for a difference");
  EXPECT_EQ(describe_evidence(0.237), "moderate evidence for no difference");
  EXPECT_EQ(describe_evidence(0.41), "anecdotal evidence for no difference");
}

TEST(StudyStatistics, DistributionsMatchClosedForms) {
  EXPECT_NEAR(t_two_sided_p(-3, 1), 1 - 2 * std::atan(3) / std::numbers::pi, 1e-12);
  EXPECT_NEAR(t_quantile(0.975, 1), std::tan(0.475 * std::numbers::pi), 1e-9);
  EXPECT_NEAR(f_upper_p(3, 2, 2), 0.25, 1e-12);
  EXPECT_NEAR(chi_squared_upper_p(5, 2), std::exp(-2.5), 1e-12);
  EXPECT_NEAR(coin_lower_p(1, 6), 7.0 / 64, 1e-12);
  for (const double df : {1, 4, 30, 2000}) {  // the range of two means is a t
    EXPECT_NEAR(range_upper_p(3, 2, df), t_two_sided_p(3 / std::numbers::sqrt2, df), 1e-8) << df;
  }
}

TEST(StudyStatistics, UnequalClassesDoNotRewardOneAnswerToEverything) {
  const Detections always_synthetic{.hits = 9, .misses = 0, .false_alarms = 3, .rejections = 0};
  EXPECT_DOUBLE_EQ(always_synthetic.accuracy(), 0.75);
  EXPECT_DOUBLE_EQ(always_synthetic.discrimination(), 0.5);
  EXPECT_DOUBLE_EQ(always_synthetic.f_measure(), 2 * 0.75 / 1.75);
}

TEST(StudyStatistics, WhatTheDataCannotDefineIsNotANumber) {
  EXPECT_TRUE(std::isnan(summarize({}).median));
  EXPECT_TRUE(std::isnan(summarize({3}).mean_low));
  EXPECT_TRUE(std::isnan(summarize({1, 2, 3, 4, 5}).median_low));
  EXPECT_EQ(summarize({1, 2, 3, 4, 5, 6}).median_high, 6);
  EXPECT_TRUE(std::isnan(t_test({0.7, 0.7, 0.7}, 0.5).p));
  const std::vector<Sample> constant{{1, 1}, {2, 2}};
  EXPECT_TRUE(std::isnan(one_way_anova(constant).p));
  EXPECT_TRUE(std::isnan(tukey_p(constant, 0, 1)));
  EXPECT_TRUE(std::isnan(repeated_measures_anova(constant).p));
  EXPECT_TRUE(std::isnan(chi_squared(std::vector<Sample>{{4, 0}, {5, 0}}).p));
}

}  // namespace
}  // namespace thrum::study
