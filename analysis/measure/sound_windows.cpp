#include "analysis/measure/sound_windows.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/measure/series.h"

namespace thrum {
namespace {

constexpr double kLeadSeconds = 0.04;     // before the onset, so that the attack is seen whole
constexpr float kOnsetShare = 0.02F;      // of the peak
constexpr double kFaintestWindow = 1e-3;  // as a ratio of power

// Empty for silence.
std::vector<float> from_onset(std::span<const float> samples, double rate) {
  if (samples.empty()) return {};
  const double offset = median(samples);
  const auto [low, high] = std::ranges::minmax(samples);
  if (low == high) return {};
  const double peak = std::max(high - offset, offset - low);
  const std::size_t lead = std::lround(kLeadSeconds * rate);
  std::vector<float> x(lead);
  for (const float sample : samples) x.push_back((sample - offset) / peak);
  const auto onset = std::ranges::find_if(x, [](float at) { return std::abs(at) > kOnsetShare; });
  x.erase(x.begin(), onset - lead);
  return x;
}

}  // namespace

SoundWindows find_windows(std::span<const float> samples, double rate) {
  SoundWindows found{from_onset(samples, rate), {}};
  const std::span<const float> x = found.samples;
  if (x.empty()) return found;
  const std::size_t size = std::ceil(kWindowSeconds * rate);
  const std::size_t hop = (size + 1) / 2;
  std::vector<double> energies;
  for (std::size_t begin = 0; begin == 0 || begin + size <= x.size(); begin += hop) {
    const auto window = x.subspan(begin, std::min(size, x.size()));
    energies.push_back(std::inner_product(window.begin(), window.end(), window.begin(), 1e-30));
  }
  const double loudest = std::ranges::max(energies);
  for (std::size_t i = 0; i < energies.size(); ++i) {
    if (energies[i] < kFaintestWindow * loudest) continue;
    found.windows.push_back({i * hop, decibels(energies[i] / loudest)});
  }
  return found;
}

}  // namespace thrum
