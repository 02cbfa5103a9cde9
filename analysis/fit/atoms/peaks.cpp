#include "analysis/fit/atoms/peaks.h"

#include <algorithm>
#include <cmath>

#include "analysis/fit/atoms/levels.h"
#include "analysis/measure/series.h"

namespace thrum::atoms {
namespace {

constexpr int kSize = 4096;
constexpr double kBinHz = kRate / kSize;
constexpr int kFirstBin = 6;
constexpr int kLastBin = 1300;
constexpr std::size_t kMaxPeaks = 8;
constexpr double kMinProminence = 2.2;  // in power

// The power that each bin typically has, which a few loud moments do not move.
Series typical_spectrum(std::span<const float> samples, double floor) {
  std::vector<double> edges(kLastBin + 1);
  for (int bin = 0; bin <= kLastBin; ++bin) edges[bin] = (bin - 0.5) * kBinHz;
  Series spectrum;
  for (const Series& bin : band_powers(samples, kSize, edges)) {
    spectrum.push_back(std::exp(2 * mean(to_levels(smooth(bin, 3), floor))));
  }
  return spectrum;
}

// A slope or an edge is its own median, so only peaks stand above this.
Series running_median(const Series& spectrum) {
  Series medians = spectrum;
  for (int bin = kFirstBin; bin < kLastBin; ++bin) {
    const int reach = std::min({10 + bin / 8, bin - 1, kLastBin - 1 - bin});
    medians[bin] = median(std::span(spectrum).subspan(bin - reach, 2 * reach + 1));
  }
  return medians;
}

}  // namespace

std::vector<Peak> find_peaks(std::span<const float> samples, double floor) {
  const Series spectrum = typical_spectrum(samples, floor);
  const Series ground = running_median(spectrum);
  Series prominence(spectrum.size());
  for (std::size_t bin = 0; bin < spectrum.size(); ++bin) {
    prominence[bin] = spectrum[bin] / ground[bin];
  }
  // A short recording's spectrum is rough by chance.
  const double least =
      std::max(kMinProminence, std::exp(5 * std::sqrt(1.0 * kSize / samples.size())));

  std::vector<Peak> peaks;
  while (peaks.size() < kMaxPeaks) {
    const int top = static_cast<int>(std::ranges::max_element(prominence) - prominence.begin());
    if (prominence[top] < least) break;
    int first = top;
    while (prominence[first - 1] > 1.2) --first;
    const double height = spectrum[top] - ground[top];
    double area = 0;
    double moment = 0;
    for (int bin = first; prominence[bin] > 1.2; ++bin) {
      area += spectrum[bin] - ground[bin];
      moment += (spectrum[bin] - ground[bin]) * bin;
      prominence[bin] = 0;
    }
    peaks.push_back({moment / area * kBinHz, area / height * kBinHz, std::sqrt(height)});
  }
  std::ranges::sort(peaks, {}, &Peak::freq_hz);
  return peaks;
}

}  // namespace thrum::atoms
