// Plain statistics of a series of numbers. Sums are taken in double precision, in order.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ranges>
#include <vector>

namespace thrum {

double sum(const std::ranges::range auto& x) { return std::accumulate(x.begin(), x.end(), 0.0); }
double mean(const std::ranges::range auto& x) { return sum(x) / x.size(); }

// The value with `share` of the others below it. `x` must not be empty.
auto quantile(const std::ranges::range auto& x, double share) {
  std::vector sorted(x.begin(), x.end());
  const auto rank = std::min<std::size_t>(share * sorted.size(), sorted.size() - 1);
  std::ranges::nth_element(sorted, sorted.begin() + rank);
  return sorted[rank];
}

auto median(const std::ranges::range auto& x) { return quantile(x, 0.5); }

inline double decibels(double power_ratio) { return 10 * std::log10(power_ratio); }

}  // namespace thrum
