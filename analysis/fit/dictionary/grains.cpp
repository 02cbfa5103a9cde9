// The stationary transform does not decimate, so analysing and resynthesising one level is a single
// filter: the autocorrelation of the wavelet's lowpass, with 2^level - 1 zeros between its taps.
// For a Daubechies wavelet that is Lagrange interpolation half way between samples, and a symlet,
// which differs only in phase, has the same. The highpass's is the complement.
#include "analysis/fit/dictionary/grains.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "nodes/dsp/core/weighted_sum.h"

namespace thrum {
namespace {

constexpr int kHighestOrder = 20;

// The tap at `offset`, which is odd. The one at 0 is a half, and the other even ones are zero.
float odd_tap(int offset, int order) {
  double weight = 0.5;
  for (int other = 1 - 2 * order; other < 2 * order; other += 2) {
    if (other != offset) weight *= static_cast<double>(other) / (other - offset);
  }
  return static_cast<float>(weight);
}

// The result is longer by (2 * order - 1) * stride at each end.
std::vector<float> smooth(const std::vector<float>& samples, int order, int stride) {
  const int reach = (2 * order - 1) * stride;
  std::vector<float> padded(samples.size() + 4 * reach);
  std::ranges::copy(samples, padded.begin() + 2 * reach);
  std::vector<WeightedRun> runs{{&padded[reach], 0.5F}};
  for (int offset = 1 - 2 * order; offset < 2 * order; offset += 2) {
    runs.push_back({&padded[reach + offset * stride], odd_tap(offset, order)});
  }
  std::vector<float> result(samples.size() + 2 * reach);
  weighted_sum(nullptr, runs, result);
  return result;
}

}  // namespace

int wavelet_order(const std::string& name) {
  if (name == "haar") return 1;
  for (int order = 1; order <= kHighestOrder; ++order) {
    const std::string number = std::to_string(order);
    if (name == "db" + number || (order > 1 && name == "sym" + number)) return order;
  }
  throw Error(
      fmt::format("there is no wavelet '{0}'; expected haar, db1 to db{1}, or sym2 to sym{1}", name,
                  kHighestOrder));
}

std::vector<std::vector<float>> wavelet_grains(std::span<const float> samples, int order,
                                               int levels) {
  std::vector<float> approximation(samples.begin(), samples.end());
  std::vector<std::vector<float>> grains{approximation};
  for (int level = 0; level < levels; ++level) {
    approximation = smooth(approximation, order, 1 << level);
    const auto first = approximation.begin() + (approximation.size() - samples.size()) / 2;
    for (std::size_t n = 0; n < samples.size(); ++n) grains.back()[n] -= first[n];
    grains.emplace_back(first, first + samples.size());
  }
  return grains;
}

}  // namespace thrum
