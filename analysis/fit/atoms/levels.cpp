#include "analysis/fit/atoms/levels.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "nodes/dsp/core/fft.h"
#include "nodes/dsp/core/window.h"

namespace thrum::atoms {

std::vector<Series> band_powers(std::span<const float> samples, int size,
                                std::span<const double> edges_hz) {
  RealFft fft(size);
  Series window = hann(size);
  for (float& weight : window) weight *= std::sqrt(8.0F / size);
  // Bin i spans the places from i to i + 1.
  std::vector<double> places;
  for (const double hz : edges_hz) places.push_back(hz * size / kRate + 0.5);

  std::vector<Series> bands(edges_hz.size() - 1);
  Series frame(size);
  std::vector<std::complex<float>> spectrum(fft.bins());
  for (std::size_t start = 0; start + size <= samples.size(); start += size / 2) {
    for (int i = 0; i < size; ++i) frame[i] = samples[start + i] * window[i];
    fft.forward(frame, spectrum);
    for (std::size_t band = 0; band < bands.size(); ++band) {
      const double low = places[band];
      const double high = places[band + 1];
      double sum = 0;
      for (int bin = static_cast<int>(low); bin < high; ++bin) {
        const float re = spectrum[bin].real();
        const float im = spectrum[bin].imag();
        sum += (re * re + im * im) * (std::min(high, bin + 1.0) - std::max(low, 1.0 * bin));
      }
      bands[band].push_back(static_cast<float>(sum / (high - low)));
    }
  }
  return bands;
}

Series smooth(const Series& x, int reach) {
  std::vector<double> sums(x.size() + 1);
  for (std::size_t i = 0; i < x.size(); ++i) sums[i + 1] = sums[i] + x[i];
  const int size = static_cast<int>(x.size());
  Series result(size);
  for (int i = 0; i < size; ++i) {
    const int begin = std::max(0, i - reach);
    const int end = std::min(size, i + reach + 1);
    result[i] = static_cast<float>((sums[end] - sums[begin]) / (end - begin));
  }
  return result;
}

Series to_levels(Series powers, double floor) {
  for (float& power : powers) power = std::log(power + static_cast<float>(floor)) / 2;
  return powers;
}

Series minus(Series a, const Series& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] -= b[i];
  return a;
}

double mean_product(const Series& a, const Series& b, std::size_t lag) {
  if (lag >= a.size()) return 0;
  return std::transform_reduce(b.begin() + lag, b.end(), a.begin(), 0.0) / (a.size() - lag);
}

BedLevels::BedLevels(std::span<const float> samples, double floor)
    : bands(band_powers(samples, kFrameSize, bed_edges_hz())) {
  for (int band = 0; band < kBands; ++band) {
    bands[band] = to_levels(smooth(bands[band], 1), floor);
    means[band] = mean(bands[band]);
  }
}

double power_floor(std::span<const float> samples) {
  double most = 0;
  for (const Series& band : band_powers(samples, BedLevels::kFrameSize, bed_edges_hz())) {
    most = std::max(most, mean(band));
  }
  return std::max(most * 1e-9, 1e-18);
}

}  // namespace thrum::atoms
