#include "tests/support/textures.h"

#include <algorithm>
#include <cmath>

#include "base/random.h"
#include "tests/support/measure.h"

namespace thrum::test {

Samples crackle(double seconds, double rate, std::uint64_t seed) {
  Random random(seed);
  Samples x(static_cast<std::size_t>(seconds * rate));
  double crack = 0;
  double due = 0.05;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (i > due * rate) {
      crack = 0.15;
      due += random.uniform(0.06, 0.14);
    }
    x[i] = (0.01 + crack) * random.normal();
    crack *= std::exp(-1 / (0.003 * rate));
  }
  return x;
}

double kurtosis(std::span<const float> x) {
  double sum = 0;
  for (const double sample : x) sum += std::pow(sample, 4);
  return sum / x.size() / std::pow(rms(x), 4);
}

double best_match(std::span<const float> piece, std::span<const float> whole) {
  const double norm = rms(piece) * std::sqrt(piece.size());
  double best = 0;
  for (std::size_t start = 0; start + piece.size() <= whole.size(); ++start) {
    double product = 0;
    double energy = 1e-30;
    for (std::size_t i = 0; i < piece.size(); ++i) {
      product += piece[i] * whole[start + i];
      energy += whole[start + i] * whole[start + i];
    }
    best = std::max(best, product / (norm * std::sqrt(energy)));
  }
  return best;
}

GrainTable example_grains(int frames) {
  constexpr int kHops = GrainTable::kHopsPerHalf;
  GrainTable table{.hop = 64, .rows = std::vector<GrainTable::Row>(frames / 64 - kHops + 1)};
  Random random;
  for (GrainTable::Row& row : table.rows) {
    for (GrainTable::Neighbour& one : row) one = {random.below(table.halves() - kHops), 0.5F};
  }
  return table;
}

SpectralModel example_spectral_model() {
  constexpr int kFrames = 201;
  SpectralModel model{.hop_seconds = 0.005,
                      .slots = 1,
                      .freqs_hz = {},
                      .amplitudes = Samples(kFrames, 0.2F),
                      .noise = Samples(kFrames * SpectralModel::kBands, 0.05F)};
  for (int frame = 0; frame < kFrames; ++frame) model.freqs_hz.push_back(400 + frame);
  return model;
}

}  // namespace thrum::test
