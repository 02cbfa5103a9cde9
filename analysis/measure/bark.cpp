#include "analysis/measure/bark.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "nodes/dsp/core/fft.h"

namespace thrum {

double hz_to_bark(double freq_hz) {
  return 13 * std::atan(0.00076 * freq_hz) + 3.5 * std::atan(freq_hz * freq_hz / (7500.0 * 7500));
}

double bark_to_hz(double bark) {
  double low = 0;
  double high = 1e5;
  for (int step = 0; step < 60; ++step) {
    const double middle = (low + high) / 2;
    (hz_to_bark(middle) < bark ? low : high) = middle;
  }
  return high;
}

PowerSpectrum power_spectrum(std::span<const float> samples, double rate) {
  const std::size_t size = std::max(samples.size(), static_cast<std::size_t>(rate / 2));
  // The transform needs an even size. An odd one is every second bin of one twice as long.
  const std::size_t stride = 1 + size % 2;
  RealFft fft(size * stride);
  std::vector<std::complex<float>> bins(fft.bins());
  fft.forward(samples, bins);
  PowerSpectrum spectrum{rate / size, std::vector<double>(size / 2 + 1)};
  for (std::size_t k = 0; k < spectrum.power.size(); ++k) {
    spectrum.power[k] = std::norm(std::complex<double>(bins[k * stride]));
  }
  return spectrum;
}

BandValues bark_levels(std::span<const float> samples, double rate) {
  const PowerSpectrum spectrum = power_spectrum(samples, rate);
  BandValues energies;
  std::size_t k = 0;
  for (int band = 0; band < kBarkBands && k < spectrum.power.size(); ++band) {
    const double top_hz = bark_to_hz(band + 1);
    double& energy = energies.emplace_back();
    while (k < spectrum.power.size() && k * spectrum.bin_hz < top_hz) energy += spectrum.power[k++];
  }
  return shares_in_db(std::move(energies));
}

BandValues shares_in_db(BandValues energies) {
  const double total = std::accumulate(energies.begin(), energies.end(), 1e-300);
  for (double& value : energies) value = 10 * std::log10(value / total + 1e-12);
  return energies;
}

BandValues mean_levels(std::span<const BandValues> levels) {
  BandValues mean(levels[0].size());
  for (const BandValues& take : levels) {
    for (std::size_t b = 0; b < mean.size(); ++b) mean[b] += take[b] / levels.size();
  }
  return mean;
}

// The mean square difference of all pairs is twice the sample variance.
BandValues spread(std::span<const BandValues> levels) {
  const BandValues mean = mean_levels(levels);
  BandValues result(mean.size());
  for (const BandValues& take : levels) {
    for (std::size_t b = 0; b < mean.size(); ++b) result[b] += std::pow(take[b] - mean[b], 2);
  }
  for (double& value : result) value = std::sqrt(2 * value / (levels.size() - 1));
  return result;
}

double mean_over_bands(const BandValues& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / values.size();
}

double mean_absolute_difference(const BandValues& a, const BandValues& b) {
  double sum = 0;
  for (std::size_t band = 0; band < a.size(); ++band) sum += std::abs(a[band] - b[band]);
  return sum / a.size();
}

}  // namespace thrum
