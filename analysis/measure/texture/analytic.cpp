#include "analysis/measure/texture/analytic.h"

#include <algorithm>

namespace thrum::texture {
namespace {

bool is_fast_fft_size(int size) {
  if (size % 2 != 0) return false;
  for (const int prime : {2, 3, 5, 7}) {
    while (size % prime == 0) size /= prime;
  }
  return size == 1;
}

Bin times_i(Bin x) { return {-x.imag(), x.real()}; }

// Sampling below a band's own frequencies wraps its bins around, which loses nothing while they
// do not overlap. Calls visit(i, place) for the filter's gain i and the bin on which it lands.
template <class Visit>
void for_each_wrapped(const Filter& filter, int size, Visit visit) {
  int place = filter.first % size;
  for (int i = 0; i < filter.width(); ++i) {
    visit(i, place);
    if (++place == size) place = 0;
  }
}

}  // namespace

int quick_size_above(int size) {
  size = std::max(size, 2);
  while (!is_fast_fft_size(size)) ++size;
  return size;
}

int quick_size_below(int size) {
  size = std::max(size, 2);
  while (!is_fast_fft_size(size)) --size;
  return size;
}

RealFft& Transforms::plan(std::size_t size) {
  RealFft& fft = plans_.try_emplace(size, size).first->second;
  re_.resize(std::max(re_.size(), fft.bins()));
  im_.resize(re_.size());
  return fft;
}

void Transforms::to_spectrum(std::span<const float> samples, std::span<Bin> spectrum) {
  RealFft& fft = plan(samples.size());
  fft.forward(samples, re_);
  const float scale = 1.0F / samples.size();
  for (std::size_t i = 0; i < spectrum.size(); ++i) spectrum[i] = re_[i] * scale;
}

void Transforms::to_samples(std::span<const Bin> spectrum, std::span<float> samples) {
  RealFft& fft = plan(samples.size());
  std::fill(std::ranges::copy(spectrum, re_.begin()).out, re_.begin() + fft.bins(), Bin{});
  fft.inverse(re_, samples);
}

// The real and imaginary parts are the even and odd parts of the wrapped spectrum.
void Transforms::to_analytic(std::span<const Bin> spectrum, const Filter& filter, Analytic& out) {
  const int size = out.size();
  RealFft& fft = plan(size);
  std::fill_n(re_.begin(), fft.bins(), Bin{});
  std::fill_n(im_.begin(), fft.bins(), Bin{});
  for_each_wrapped(filter, size, [&](int i, int place) {
    const Bin x = spectrum[filter.first + i] * filter.gains[i];
    if (2 * place <= size) {
      re_[place] += x;
      im_[place] -= times_i(x);
    }
    if (2 * place >= size || place == 0) {
      const int mirror = place == 0 ? 0 : size - place;
      re_[mirror] += std::conj(x);
      im_[mirror] += times_i(std::conj(x));
    }
  });
  fft.inverse(re_, out.re);
  fft.inverse(im_, out.im);
}

void Transforms::add_gradient(const Analytic& gradient, const Filter& filter, std::span<Bin> sum) {
  const int size = gradient.size();
  RealFft& fft = plan(size);
  fft.forward(gradient.re, re_);
  fft.forward(gradient.im, im_);
  const float scale = 1.0F / size;
  for_each_wrapped(filter, size, [&](int i, int place) {
    const Bin x = 2 * place <= size
                      ? re_[place] + times_i(im_[place])
                      : std::conj(re_[size - place]) + times_i(std::conj(im_[size - place]));
    sum[filter.first + i] += x * (filter.gains[i] * scale);
  });
}

}  // namespace thrum::texture
