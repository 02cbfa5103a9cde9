#include "analysis/train/wavegan/band_loss.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "graph/engine/denormals.h"

namespace thrum::wavegan {
namespace {

// The last has narrow bands right to the top, which find the tones that upsampling leaves.
constexpr std::array<BandGrid, 4> kGrids{
    {{64, 16, 8, 1500}, {256, 64, 24, 500}, {1024, 256, 64, 230}, {4096, 1024, 256, 1000}}};
// The share of the loss that is on the spectrum of the whole sound.
constexpr float kWholeShare = 0.25F;
// Logarithms weigh a quiet tail as much as the attack. Fourth roots, at this weight, favour what is
// loud.
constexpr float kRootWeight = 2;

float fourth_root(float value) { return std::sqrt(std::sqrt(value)); }

// The mean distance of two lists of powers. Writes `weight` times its gradient by `made`.
double distance(std::span<const float> made, std::span<const float> target, float weight,
                std::span<float> slopes) {
  float roots = 0;
  for (const float power : target) roots += fourth_root(power);
  const float per_log = 0.5F / made.size();
  const float per_root = kRootWeight / roots;
  double sum = 0;
  for (std::size_t i = 0; i < made.size(); ++i) {
    const float root = fourth_root(made[i]);
    sum += std::abs(per_log * std::log(made[i] / target[i]) +
                    per_root * (root - fourth_root(target[i])));
    slopes[i] =
        std::copysign(weight * (per_log + per_root * root / 4) / made[i], made[i] - target[i]);
  }
  return sum;
}

// [frame][band], and in one more row their sums over time.
std::vector<float> powers_of(BandPowers& resolution, std::span<const float> sound) {
  const std::size_t bands = resolution.bands();
  const std::size_t count = resolution.frames() * bands;
  std::vector<float> cells(count + bands);
  resolution.measure(sound, std::span(cells).first(count));
  for (std::size_t first = 0; first < count; first += bands) {
    for (std::size_t band = 0; band < bands; ++band) cells[count + band] += cells[first + band];
  }
  return cells;
}

// Adds to `gradient` that of `weight` times the loss, which it returns.
double compare(BandPowers& resolution, std::span<const float> made, std::span<const float> target,
               float weight, std::span<float> gradient) {
  const std::vector<float> wanted = powers_of(resolution, target);
  const std::vector<float> got = powers_of(resolution, made);
  std::vector<float> slopes(got.size());
  const auto part = [&](std::size_t first, std::size_t count, float share) {
    return weight * share *
           distance({&got[first], count}, {&wanted[first], count}, weight * share,
                    {&slopes[first], count});
  };
  const std::size_t bands = resolution.bands();
  const std::size_t count = resolution.frames() * bands;
  const double loss = part(0, count, 1 - kWholeShare) + part(count, bands, kWholeShare);
  for (std::size_t first = 0; first < count; first += bands) {
    for (std::size_t band = 0; band < bands; ++band) slopes[first + band] += slopes[count + band];
  }
  resolution.add_adjoint(std::span(slopes).first(count), gradient);
  return loss;
}

}  // namespace

BandLoss::BandLoss(int examples, int length, double rate) : length_(length), examples_(examples) {
  for (std::vector<BandPowers>& resolutions : examples_) {
    for (const BandGrid& grid : kGrids) resolutions.emplace_back(grid, length, rate);
  }
}

double BandLoss::measure(std::span<const float> made, std::span<const float> target,
                         std::span<float> gradient) {
  std::ranges::fill(gradient, 0.0F);
  const float weight = 1.0F / (examples_.size() * kGrids.size());
  std::vector<double> losses(examples_.size());
#pragma omp parallel for
  for (std::size_t i = 0; i < examples_.size(); ++i) {
    const FlushDenormals flush;
    const std::size_t first = i * length_;
    for (BandPowers& resolution : examples_[i]) {
      losses[i] += compare(resolution, made.subspan(first, length_), target.subspan(first, length_),
                           weight, gradient.subspan(first, length_));
    }
  }
  return std::accumulate(losses.begin(), losses.end(), 0.0);
}

}  // namespace thrum::wavegan
