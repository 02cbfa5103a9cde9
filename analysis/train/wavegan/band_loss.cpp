#include "analysis/train/wavegan/band_loss.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "analysis/train/kernels.h"
#include "graph/engine/denormals.h"
#include "nodes/dsp/core/window.h"

namespace thrum::wavegan {
namespace {

struct Grid {
  int size;
  int bands;
  double knee_hz;  // bands are of one width below it, and of one ratio above
};

// The last has narrow bands right to the top, which find the tones that upsampling leaves.
constexpr std::array<Grid, 4> kGrids{
    {{64, 8, 1500}, {256, 24, 500}, {1024, 64, 230}, {4096, 256, 1000}}};
// The power of white noise at -86 dBFS. Whatever is quieter counts as silence.
constexpr float kFloor = 2.5e-9F;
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

}  // namespace

BandLoss::Resolution::Resolution(int size, int bands, double knee, int length)
    : fft(size),
      frames(length / (size / 4) + 1),
      edges{0},
      window(size),
      padded(length + size),
      frame(size),
      spectra(frames * fft.bins()) {
  for (int band = 1; band < bands; ++band) {
    const double bin = size * knee * std::expm1(std::log1p(0.5 / knee) * band / bands);
    edges.push_back(std::max(edges.back() + 1, static_cast<int>(std::lround(bin))));
  }
  edges.push_back(static_cast<int>(fft.bins()));
  // Hann, scaled so that each bin of white noise has that noise's power.
  for (int i = 0; i < size; ++i) {
    window[i] = hann_at(1.0 * i / size) / std::sqrt(0.375 * size);
  }
}

std::vector<float> BandLoss::Resolution::powers(std::span<const float> sound) {
  const std::size_t bands = edges.size() - 1;
  std::vector<float> cells((frames + 1) * bands);
  std::ranges::fill(padded, 0.0F);
  std::ranges::copy(sound, &padded[fft.size() / 2]);
  for (int i = 0; i < frames; ++i) {
    const std::span bins = std::span(spectra).subspan(i * fft.bins(), fft.bins());
    std::ranges::fill(frame, 0.0F);
    train::add_products(window, &padded[i * fft.size() / 4], frame.data());
    fft.forward(frame, bins);
    for (std::size_t band = 0; band < bands; ++band) {
      float sum = 0;
      for (int bin = edges[band]; bin < edges[band + 1]; ++bin) {
        sum += bins[bin].real() * bins[bin].real() + bins[bin].imag() * bins[bin].imag();
      }
      cells[i * bands + band] = sum + kFloor * (edges[band + 1] - edges[band]);
      cells[frames * bands + band] += cells[i * bands + band];
    }
  }
  return cells;
}

void BandLoss::Resolution::add_adjoint(const std::vector<float>& slopes,
                                       std::span<float> gradient) {
  const std::size_t bands = edges.size() - 1;
  std::ranges::fill(padded, 0.0F);
  for (int i = 0; i < frames; ++i) {
    const std::span bins = std::span(spectra).subspan(i * fft.bins(), fft.bins());
    for (std::size_t band = 0; band < bands; ++band) {
      const float slope = slopes[i * bands + band] + slopes[frames * bands + band];
      for (int bin = edges[band]; bin < edges[band + 1]; ++bin) bins[bin] *= slope;
    }
    // A square's derivative has a factor of two, which the inverse transform gives the other bins.
    bins.front() *= 2;
    bins.back() *= 2;
    fft.inverse(bins, frame);
    train::add_products(window, frame.data(), &padded[i * fft.size() / 4]);
  }
  for (std::size_t i = 0; i < gradient.size(); ++i) gradient[i] += padded[fft.size() / 2 + i];
}

double BandLoss::Resolution::compare(std::span<const float> made, std::span<const float> target,
                                     float weight, std::span<float> gradient) {
  const std::vector<float> wanted = powers(target);
  const std::vector<float> got = powers(made);
  std::vector<float> slopes(got.size());
  const auto part = [&](std::size_t first, std::size_t count, float share) {
    return weight * share *
           distance({&got[first], count}, {&wanted[first], count}, weight * share,
                    {&slopes[first], count});
  };
  const std::size_t bands = edges.size() - 1;
  const double loss =
      part(0, frames * bands, 1 - kWholeShare) + part(frames * bands, bands, kWholeShare);
  add_adjoint(slopes, gradient);
  return loss;
}

BandLoss::BandLoss(int examples, int length, double rate) : length_(length), examples_(examples) {
  for (std::vector<Resolution>& resolutions : examples_) {
    for (const Grid& grid : kGrids) {
      resolutions.emplace_back(grid.size, grid.bands, grid.knee_hz / rate, length);
    }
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
    for (Resolution& resolution : examples_[i]) {
      losses[i] += resolution.compare(made.subspan(first, length_), target.subspan(first, length_),
                                      weight, gradient.subspan(first, length_));
    }
  }
  return std::accumulate(losses.begin(), losses.end(), 0.0);
}

}  // namespace thrum::wavegan
