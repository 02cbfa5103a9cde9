#include "analysis/fit/texture/statistics_file.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/audio/tensors.h"
#include "base/error.h"

namespace thrum {
namespace {

using S = TextureStatistics;

constexpr const char* kFormat = "thrum texture statistics 1";
constexpr double kLargest = 1e6;

void check_values(const S& statistics, int which, const std::string& path) {
  const bool is_signed = which == S::kSkew || (which >= S::kBandCorrelation && which != S::kPeaks);
  const auto [low, high] = std::ranges::minmax(statistics.values[which]);
  if (low < (is_signed ? -kLargest : 0) || high > kLargest || (which <= S::kMean && high < 1e-9)) {
    throw Error(fmt::format("'{}' is damaged: its statistic '{}' has an impossible value", path,
                            S::kNames[which]));
  }
}

}  // namespace

std::string encode_statistics(const S& statistics) {
  TensorFile file{.metadata = {{"format", kFormat}}};
  for (int which = 0; which < S::kClassCount; ++which) {
    const std::vector<double>& values = statistics.values[which];
    if (values.empty()) continue;
    file.tensors[std::string(S::kNames[which])] = {{values.size()}, {values.begin(), values.end()}};
  }
  return encode_tensors(file);
}

S decode_statistics(std::string_view bytes, const std::string& path) {
  const TensorFile file = decode_tensors(bytes, path);
  if (!file.metadata.contains("format") || file.text("format") != kFormat) {
    throw Error(fmt::format("'{}' does not hold the statistics of a texture", path));
  }
  const auto holds = [&](S::Class which) {
    return file.tensors.contains(std::string(S::kNames[which]));
  };
  S statistics = S::zeros(!holds(S::kBandCorrelation) ? S::Set::kMarginal
                          : holds(S::kPeaks)          ? S::Set::kFull
                                                      : S::Set::kPublished);
  for (int which = 0; which < S::kClassCount; ++which) {
    std::vector<double>& values = statistics.values[which];
    if (values.empty()) continue;
    std::ranges::copy(file.tensor(std::string(S::kNames[which]), {values.size()}).values,
                      values.begin());
    check_values(statistics, which, path);
  }
  return statistics;
}

}  // namespace thrum
