// Tail probabilities and quantiles. The source file is the only one that includes Boost.Math.
#pragma once

namespace thrum::study {

// Each is NaN where an argument is NaN or outside its domain.
double t_two_sided_p(double t, double df);
double t_quantile(double probability, double df);
double f_upper_p(double f, double df1, double df2);
double chi_squared_upper_p(double chi_squared, double df);
// The probability of at most `heads` heads in `tosses` of a fair coin.
double coin_lower_p(int heads, int tosses);
// The upper tail of the studentized range of `means` means.
double range_upper_p(double q, int means, double df);

}  // namespace thrum::study
