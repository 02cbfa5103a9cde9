#include "analysis/train/wavegan/band_powers.h"

#include <algorithm>
#include <cmath>

#include "analysis/train/kernels.h"
#include "graph/engine/denormals.h"
#include "nodes/dsp/core/window.h"

namespace thrum::wavegan {
namespace {

constexpr float kFloor = 2.5e-9F;

}  // namespace

BandPowers::BandPowers(const BandGrid& grid, int length, double rate)
    : fft_(grid.size),
      hop_(grid.hop),
      frames_(length / grid.hop + 1),
      edges_{0},
      window_(grid.size),
      padded_(length + grid.size),
      frame_(grid.size),
      spectra_(frames_ * fft_.bins()) {
  const double knee = grid.knee_hz / rate;
  for (int band = 1; band < grid.bands; ++band) {
    const double bin =
        grid.size * knee * std::expm1(std::log1p(grid.top / knee) * band / grid.bands);
    edges_.push_back(std::max(edges_.back() + 1, static_cast<int>(std::lround(bin))));
  }
  edges_.push_back(static_cast<int>(fft_.bins()));
  // Scaled so that each bin of white noise has that noise's power.
  for (int i = 0; i < grid.size; ++i) {
    window_[i] = hann_at(1.0 * i / grid.size) / std::sqrt(0.375 * grid.size);
  }
}

std::span<std::complex<float>> BandPowers::spectrum(int frame) {
  return std::span(spectra_).subspan(frame * fft_.bins(), fft_.bins());
}

void BandPowers::measure(std::span<const float> sound, std::span<float> cells) {
  const int count = bands();
  std::ranges::fill(padded_, 0.0F);
  std::ranges::copy(sound, &padded_[fft_.size() / 2]);
  for (int i = 0; i < std::ssize(cells) / count; ++i) {
    const std::span bins = spectrum(i);
    std::ranges::fill(frame_, 0.0F);
    train::add_products(window_, &padded_[i * hop_], frame_.data());
    fft_.forward(frame_, bins);
    for (int band = 0; band < count; ++band) {
      float sum = 0;
      for (int bin = edges_[band]; bin < edges_[band + 1]; ++bin) {
        sum += bins[bin].real() * bins[bin].real() + bins[bin].imag() * bins[bin].imag();
      }
      cells[i * count + band] = sum + kFloor * (edges_[band + 1] - edges_[band]);
    }
  }
}

void BandPowers::add_adjoint(std::span<const float> slopes, std::span<float> gradient) {
  const int count = bands();
  std::ranges::fill(padded_, 0.0F);
  for (int i = 0; i < std::ssize(slopes) / count; ++i) {
    const std::span bins = spectrum(i);
    for (int band = 0; band < count; ++band) {
      const float slope = slopes[i * count + band];
      for (int bin = edges_[band]; bin < edges_[band + 1]; ++bin) bins[bin] *= slope;
    }
    // A square's derivative has a factor of two, which the inverse transform gives the other bins.
    bins.front() *= 2;
    bins.back() *= 2;
    fft_.inverse(bins, frame_);
    train::add_products(window_, frame_.data(), &padded_[i * hop_]);
  }
  for (std::size_t i = 0; i < gradient.size(); ++i) gradient[i] += padded_[fft_.size() / 2 + i];
}

BatchPowers::BatchPowers(const BandGrid& grid, int examples, int length, double rate)
    : length_(length), examples_(examples, BandPowers(grid, length, rate)) {}

void BatchPowers::measure(std::span<const float> sounds, std::span<float> cells) {
  const std::size_t size = std::size_t{1} * frames() * bands();
#pragma omp parallel for
  for (std::size_t i = 0; i < sounds.size() / length_; ++i) {
    const FlushDenormals flush;
    examples_[i].measure(sounds.subspan(i * length_, length_), cells.subspan(i * size, size));
  }
}

void BatchPowers::add_adjoint(std::span<const float> slopes, std::span<float> gradient) {
  const std::size_t size = std::size_t{1} * frames() * bands();
#pragma omp parallel for
  for (std::size_t i = 0; i < gradient.size() / length_; ++i) {
    const FlushDenormals flush;
    examples_[i].add_adjoint(slopes.subspan(i * size, size),
                             gradient.subspan(i * length_, length_));
  }
}

}  // namespace thrum::wavegan
