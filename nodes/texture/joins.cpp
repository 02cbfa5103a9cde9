#include "nodes/texture/joins.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numbers>

#include "nodes/dsp/core/band_scale.h"
#include "nodes/dsp/core/fft.h"

namespace thrum {
namespace {

constexpr int kBands = std::tuple_size_v<BandPowers>;
constexpr int kMaxCandidates = 512;  // bounds the work of a draw, which the audio thread does
constexpr int kProbes = 4;           // of the staleness ahead of a candidate

// Costs are in units of the distance of a good match.
constexpr float kStayCost = 3;
constexpr float kStaleReward = 4;
constexpr float kTransienceCost = 0.25F;
constexpr float kTemperature = 0.4F;

using Sums = std::array<double, kBands>;

std::vector<Sums> running_sums(std::span<const BandPowers> cells) {
  std::vector<Sums> sums(cells.size() + 1);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    for (int band = 0; band < kBands; ++band) sums[i + 1][band] = sums[i][band] + cells[i][band];
  }
  return sums;
}

}  // namespace

int broad_band_of(double hz) {
  static const std::vector<double> edges = band_edges(BandScale::kErb, kBands, 30, 18000);
  return static_cast<int>(std::upper_bound(edges.begin() + 1, edges.end() - 1, hz) -
                          (edges.begin() + 1));
}

std::vector<BandPowers> band_powers(std::span<const float> samples, double rate, int window,
                                    int hop) {
  RealFft fft(std::bit_ceil(static_cast<unsigned>(std::max(window, 2))));
  std::vector<int> band_of(fft.bins());
  for (std::size_t bin = 0; bin < fft.bins(); ++bin) {
    band_of[bin] = broad_band_of(bin * rate / fft.size());
  }
  std::vector<float> taper(window);
  for (int i = 0; i < window; ++i) taper[i] = std::sin(std::numbers::pi * (i + 0.5) / window);
  std::vector<float> piece(window);
  std::vector<std::complex<float>> spectrum(fft.bins());
  std::vector<BandPowers> cells;
  for (std::size_t start = 0; start + window <= samples.size(); start += hop) {
    for (int i = 0; i < window; ++i) piece[i] = samples[start + i] * taper[i];
    fft.forward(piece, spectrum);
    BandPowers& powers = cells.emplace_back();
    for (std::size_t bin = 0; bin < fft.bins(); ++bin) {
      powers[band_of[bin]] += std::norm(spectrum[bin]);
    }
  }
  return cells;
}

void PlayHistory::clear() noexcept {
  std::ranges::fill(played_at_, 0);
  clock_ = 0;
}

float PlayHistory::staleness(int cell) const noexcept {
  return std::min(2.0F, static_cast<float>(clock_ + cells() - played_at_[cell]) / cells());
}

void PlayHistory::copy(const PlayHistory& other) noexcept {
  if (cells() != other.cells()) return;
  std::ranges::copy(other.played_at_, played_at_.begin());
  clock_ = other.clock_;
}

JoinMap::JoinMap(std::span<const BandPowers> cells, int context)
    : features_(cells.size()), transience_(cells.size()) {
  const int count = static_cast<int>(cells.size());
  const std::vector<Sums> sums = running_sums(cells);
  // What lies 60 dB under the loudest band's mean cannot spoil a join.
  const double floor = 1e-6 * std::ranges::max(sums.back()) / count + 1e-30;
  const auto level_db = [&](int begin, int end, int band, int bands) {
    begin = std::clamp(begin, 0, count - 1);
    end = std::clamp(end, begin + 1, count);
    double power = 0;
    for (int i = band; i < band + bands; ++i) power += sums[end][i] - sums[begin][i];
    return static_cast<float>(10 * std::log10(std::max(power, 0.0) / (end - begin) + floor));
  };
  for (int cell = 0; cell < count; ++cell) {
    Features& own = features_[cell];
    for (int band = 0; band < kBands; ++band) own[band] = level_db(cell, cell + 1, band, 1);
    for (int band = 0; band < kBands; band += 2) {
      const float before = own[kBands + band] = level_db(cell - context, cell, band, 2);
      const float after = own[kBands + band + 1] = level_db(cell + 1, cell + 1 + context, band, 2);
      const float rise = std::max(0.0F, level_db(cell, cell + 1, band, 2) - (before + after) / 2);
      transience_[cell] += 2 * rise * rise / kBands;
    }
  }
  // The tenth percentile of the distances between cells taken at random.
  Random random;
  std::vector<float> distances(2000);
  for (float& sample : distances) {
    const int one = random.below(count);
    sample = distance(one, random.below(count));
  }
  const auto tenth = distances.begin() + std::ssize(distances) / 10;
  std::ranges::nth_element(distances, tenth);
  good_distance_ = std::clamp(*tenth, 0.5F, 6.0F);
}

float JoinMap::distance(int a, int b) const noexcept {
  std::array<float, 4> sums{};  // side by side, so that the compiler can use a vector
  for (std::size_t i = 0; i < features_[a].size(); i += sums.size()) {
    for (std::size_t lane = 0; lane < sums.size(); ++lane) {
      const float difference = features_[a][i + lane] - features_[b][i + lane];
      sums[lane] += difference * difference;
    }
  }
  return (sums[0] + sums[1] + sums[2] + sums[3]) / features_[a].size();
}

int JoinMap::draw(int from, const Choice& choice, const PlayHistory& history,
                  Random& random) const noexcept {
  int best = choice.first;
  float min_cost = std::numeric_limits<float>::infinity();
  const auto consider = [&](int cell, float cost) {
    for (int probe = 0; probe < kProbes; ++probe) {
      const int ahead = std::clamp(cell + choice.run * probe / kProbes, 0, cells() - 1);
      cost -= kStaleReward / kProbes * history.staleness(ahead);
    }
    // With this Gumbel noise, the lowest cost is a draw with weights exp(-cost / kTemperature).
    cost += kTemperature * std::log(static_cast<float>(random.exponential()) + 1e-12F);
    if (cost >= min_cost) return;
    min_cost = cost;
    best = cell;
  };
  if (choice.may_stay) consider(from, kStayCost);
  const int stride = 1 + cells() / kMaxCandidates;
  for (int cell = choice.first + random.below(stride); cell < choice.limit; cell += stride) {
    if (std::abs(cell - from) <= 1) continue;
    consider(cell, (distance(from, cell) + kTransienceCost * transience(cell)) / good_distance_);
  }
  return best;
}

}  // namespace thrum
