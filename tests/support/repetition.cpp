#include "tests/support/repetition.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "nodes/dsp/core/stft.h"

namespace thrum::test {

double repetition(std::span<const float> x, double rate) {
  constexpr int kBands = 12;  // half octaves, up to 8 kHz or half the rate
  constexpr int kFramesPerSecond = 100;
  constexpr int kSecond = kBands * kFramesPerSecond;
  const int size = 2 * static_cast<int>(0.02 * rate);
  Stft stft(size);
  std::vector<float> levels;
  for (double centre = size; centre + size < x.size(); centre += rate / kFramesPerSecond) {
    const std::span<const float> power = stft.power_at(x, centre);
    const auto edge = [&](int band) {
      return power.begin() + std::lround(std::min(8000.0, rate / 2) *
                                         std::exp2((band - kBands) / 2.0) * size / rate);
    };
    for (int band = 0; band < kBands; ++band)
      levels.push_back(std::log(std::accumulate(edge(band), edge(band + 1), 1e-20F)));
  }
  // Changes over 50 ms, so that neither the spectrum nor a slow swell counts as a match.
  const std::size_t lag = 5 * kBands;
  for (std::size_t i = lag; i < levels.size(); ++i) levels[i - lag] -= levels[i];
  levels.resize(levels.size() - lag);
  const auto dot = [&](std::size_t a, std::size_t b) {
    return std::inner_product(&levels[a], &levels[a] + kSecond, &levels[b], 1e-9);
  };
  std::vector<double> best(8);
  for (std::size_t i = 0; i < best.size(); ++i) {
    const std::size_t late = levels.size() - (i + 1) * kSecond;
    const double energy = dot(late, late);
    for (std::size_t early = 0; early + kSecond <= late; early += kBands) {
      best[i] = std::max(best[i], dot(late, early) / std::sqrt(energy * dot(early, early)));
    }
  }
  std::ranges::sort(best);
  return best[best.size() / 2];
}

}  // namespace thrum::test
