// Bands of a periodic signal as analytic signals at low rates, and the way back for gradients.
//
// A Spectrum holds the Fourier coefficients of a real signal from 0 Hz up: its transform over its
// length. Gradients are signals too, under the inner product mean(a * b), and so have spectra.
#pragma once

#include <complex>
#include <map>
#include <span>
#include <vector>

#include "nodes/dsp/core/fft.h"

namespace thrum::texture {

using Bin = std::complex<float>;
using Spectrum = std::vector<Bin>;

// `size`, rounded up or down to one that the FFT transforms quickly: even, with no prime factor
// above 7.
int quick_size_above(int size);
int quick_size_below(int size);

// A zero-phase filter: its gains from the bin `first` on, and 0 elsewhere.
struct Filter {
  int first = 0;
  std::vector<float> gains;

  int width() const { return static_cast<int>(gains.size()); }
};

// Samples `gain(hz)` at the bins from `low_hz` to `high_hz`, leaving out 0 Hz and Nyquist.
template <class Gain>
Filter sample_filter(double low_hz, double high_hz, double bin_hz, int nyquist_bin, Gain gain) {
  Filter filter{.first = std::max(1, static_cast<int>(low_hz / bin_hz) + 1), .gains = {}};
  for (int bin = filter.first; bin < nyquist_bin && bin * bin_hz < high_hz; ++bin) {
    filter.gains.push_back(gain(bin * bin_hz));
  }
  return filter;
}

struct Analytic {
  explicit Analytic(int size) : re(size), im(size) {}
  int size() const { return static_cast<int>(re.size()); }

  std::vector<float> re;
  std::vector<float> im;
};

// Keeps a plan for each size that it meets.
class Transforms {
 public:
  // The lowest spectrum.size() coefficients of `samples`, up to but not including Nyquist.
  void to_spectrum(std::span<const float> samples, std::span<Bin> spectrum);
  // One period, at the rate that samples.size() sets. Missing coefficients count as zero.
  void to_samples(std::span<const Bin> spectrum, std::span<float> samples);

  // The filtered signal's analytic signal. `out` needs only as many samples as the filter has bins.
  void to_analytic(std::span<const Bin> spectrum, const Filter& filter, Analytic& out);
  // Adds what a gradient with respect to that analytic signal means for the spectrum.
  void add_gradient(const Analytic& gradient, const Filter& filter, std::span<Bin> sum);

 private:
  RealFft& plan(std::size_t size);

  std::map<std::size_t, RealFft> plans_;
  Spectrum re_;
  Spectrum im_;
};

}  // namespace thrum::texture
