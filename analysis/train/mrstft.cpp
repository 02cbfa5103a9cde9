#include "analysis/train/mrstft.h"

#include <algorithm>
#include <cmath>

#include "analysis/train/kernels.h"
#include "graph/engine/denormals.h"
#include "nodes/dsp/core/window.h"

namespace thrum::train {

double ConvergenceNorms::add(std::size_t size, const SpectralErrors& errors) {
  float& difference = means[2 * size];
  float& target = means[2 * size + 1];
  const double share = target == 0 ? 1 : 1 - memory_;
  difference += share * (errors.squared_difference - difference);
  target += share * (errors.squared_target - target);
  return std::sqrt(difference / target) + errors.log_distance;
}

double ConvergenceNorms::slope(std::size_t size) const {
  return 0.5 / std::sqrt(std::max(1.0 * means[2 * size] * means[2 * size + 1], 1e-24));
}

Mrstft::Transform::Transform(int size, int length)
    : fft(size),
      frames(length / (size / 4) + 1),
      window(size),
      padded(length + size),
      frame(size),
      // The bins past the last frame stay zero, which is no error and has no gradient.
      made((frames * fft.bins() + kVectorFloats - 1) / kVectorFloats * kVectorFloats),
      target(made.size()) {
  for (int i = 0; i < size; ++i) window[i] = hann_at(1.0 * i / size);
}

void Mrstft::Transform::analyse(std::span<const float> chunk,
                                std::vector<std::complex<float>>& spectra) {
  std::ranges::fill(padded, 0.0F);
  std::ranges::copy(chunk, &padded[fft.size() / 2]);
  for (int i = 0; i < frames; ++i) {
    std::ranges::fill(frame, 0.0F);
    add_products(window, &padded[i * fft.size() / 4], frame.data());
    fft.forward(frame, std::span(spectra).subspan(i * fft.bins(), fft.bins()));
  }
}

// `made` holds half the gradient by each bin, since the inverse transform counts most bins twice.
void Mrstft::Transform::add_adjoint(std::span<float> gradient) {
  std::ranges::fill(padded, 0.0F);
  for (int i = 0; i < frames; ++i) {
    const std::span bins = std::span(made).subspan(i * fft.bins(), fft.bins());
    bins.front() *= 2;
    bins.back() *= 2;
    fft.inverse(bins, frame);
    add_products(window, frame.data(), &padded[i * fft.size() / 4]);
  }
  for (std::size_t i = 0; i < gradient.size(); ++i) gradient[i] += padded[fft.size() / 2 + i];
}

Mrstft::Mrstft(int chunks, int length) : chunks_(chunks), length_(length) {
  transforms_.reserve(kStftSizes.size() * chunks);
  for (const int size : kStftSizes) {
    for (int chunk = 0; chunk < chunks; ++chunk) transforms_.emplace_back(size, length);
  }
}

double Mrstft::measure(std::span<const float> made, std::span<const float> target,
                       ConvergenceNorms& norms, std::span<float> gradient) {
  std::ranges::fill(gradient, 0.0F);
  double loss = 0;
  for (std::size_t size = 0; size < kStftSizes.size(); ++size) {
    Transform* transforms = &transforms_[size * chunks_];
#pragma omp parallel for
    for (int chunk = 0; chunk < chunks_; ++chunk) {
      const FlushDenormals flush;
      Transform& transform = transforms[chunk];
      transform.analyse(made.subspan(chunk * length_, length_), transform.made);
      transform.analyse(target.subspan(chunk * length_, length_), transform.target);
      transform.sums = compare_spectra(transform.made, transform.target.data());
    }
    const double bins = 1.0 * chunks_ * transforms->frames * transforms->fft.bins();
    SpectralErrors errors;
    for (const Transform& transform : std::span(transforms, chunks_)) {
      errors.squared_difference += transform.sums.squared_difference / bins;
      errors.squared_target += transform.sums.squared_target / bins;
      errors.log_distance += transform.sums.log_distance / bins;
    }
    loss += norms.add(size, errors) / kStftSizes.size();
    const double weight = 0.5 / (bins * kStftSizes.size());
#pragma omp parallel for
    for (int chunk = 0; chunk < chunks_; ++chunk) {
      const FlushDenormals flush;
      Transform& transform = transforms[chunk];
      spectra_backward(transform.made, transform.target.data(), weight * norms.slope(size), weight);
      transform.add_adjoint(gradient.subspan(chunk * length_, length_));
    }
  }
  return loss;
}

}  // namespace thrum::train
