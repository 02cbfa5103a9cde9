#include "analysis/measure/novelty.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "analysis/measure/bark.h"
#include "nodes/dsp/core/stft.h"

namespace thrum {
namespace {

constexpr double kHopSeconds = 0.005;
constexpr std::size_t kBands = 12;  // of two Bark
constexpr std::size_t kFrameHops = 4;
constexpr std::size_t kBlockHops = 50;
// A block that correlates this well with any part of the other sound is a repeat. Between unrelated
// noises the best correlation is about 0.25.
constexpr double kRepeatCorrelation = 0.5;

// For each hop and band, the change in log power over one frame's length.
std::vector<float> band_flux(std::span<const float> x, double rate) {
  const std::size_t hop = std::lround(kHopSeconds * rate);
  Stft stft(kFrameHops * hop);
  std::vector<std::size_t> edges(kBands + 1);
  for (std::size_t band = 0; band <= kBands; ++band) {
    edges[band] = std::min<std::size_t>(bark_to_hz(2.0 * band) * kFrameHops * hop / rate + 1,
                                        kFrameHops * hop / 2);
  }
  std::vector<float> levels;
  for (std::size_t centre = 0; centre < x.size(); centre += hop) {
    const std::span<const float> power = stft.power_at(x, centre);
    const float floor = 1e-7F * std::ranges::max(power) + 1e-30F;
    for (std::size_t band = 0; band < kBands; ++band) {
      levels.push_back(std::log(
          std::accumulate(power.begin() + edges[band], power.begin() + edges[band + 1], floor)));
    }
  }
  const std::size_t lag = std::min(levels.size(), kFrameHops * kBands);
  for (std::size_t i = lag; i < levels.size(); ++i) levels[i - lag] = levels[i] - levels[i - lag];
  levels.resize(levels.size() - lag);
  return levels;
}

}  // namespace

double new_share(std::span<const float> sound, std::span<const float> other, double rate) {
  constexpr std::size_t kSize = kBlockHops * kBands;
  const std::vector<float> x = band_flux(sound, rate);
  const std::vector<float> y = band_flux(other, rate);
  if (x.size() < kSize || y.size() < kSize) return 1;
  const auto dot = [](const float* a, const float* b) {
    return std::transform_reduce(a, a + kSize, b, 1e-12F);
  };
  std::vector<float> norms((y.size() - kSize) / kBands + 1);
  for (std::size_t at = 0; at < norms.size(); ++at) {
    norms[at] = std::sqrt(dot(&y[at * kBands], &y[at * kBands]));
  }
  const std::size_t blocks = x.size() / kSize;
  std::size_t novel = 0;
  for (std::size_t block = 0; block < blocks; ++block) {
    const float* part = &x[block * kSize];
    const double threshold = kRepeatCorrelation * std::sqrt(dot(part, part));
    std::size_t at = 0;
    while (at < norms.size() && dot(part, &y[at * kBands]) < threshold * norms[at]) ++at;
    novel += at == norms.size();
  }
  return 1.0 * novel / blocks;
}

}  // namespace thrum
