#include "analysis/measure/texture/texture_statistics.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "analysis/measure/texture/model.h"
#include "base/error.h"
#include "nodes/dsp/resampling/resample.h"

namespace thrum {
namespace {

using S = TextureStatistics;

constexpr double kSeamSeconds = 0.1;

// The model takes a sound as periodic, so the end is faded into the start.
std::vector<float> as_period(std::vector<float> x) {
  const double offset = std::accumulate(x.begin(), x.end(), 0.0) / x.size();
  for (float& sample : x) sample -= offset;
  const int seam = std::min<int>(kSeamSeconds * S::kRate, x.size() / 16);
  const int frames = texture::quick_size_below((x.size() - seam) / texture::kSamplesPerFrame);
  const int size = frames * texture::kSamplesPerFrame;
  for (int i = 0; i < seam; ++i) {
    const double angle = std::numbers::pi / 2 * (i + 0.5) / seam;
    x[i] = x[i] * std::sin(angle) + x[size + i] * std::cos(angle);
  }
  x.resize(size);
  return x;
}

double norm(const std::vector<double>& x) {
  return std::sqrt(std::inner_product(x.begin(), x.end(), x.begin(), 0.0));
}

double norm_of_difference(const std::vector<double>& a, const std::vector<double>& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return std::sqrt(sum);
}

// The bands on which the value `index` of `count` depends.
texture::BandPair bands_behind(S::Class which, int index, int count) {
  if (which == S::kBandCorrelation) return texture::band_pairs()[index];
  if (which == S::kCrossModulation) return texture::band_pairs()[index % texture::kNearPairs];
  const int band = index / (count / S::kBands);
  return {band, band};
}

S at_unit_level(S statistics) {
  const double rms = norm(statistics.values[S::kSpectrum]);
  for (double& value : statistics.values[S::kSpectrum]) value /= rms;
  for (double& value : statistics.values[S::kPeaks]) value /= rms;
  for (double& value : statistics.values[S::kMean]) value /= std::pow(rms, texture::kCompression);
  return statistics;
}

}  // namespace

TextureStatistics TextureStatistics::zeros(Set set) {
  TextureStatistics made;
  made.values[kSpectrum].resize(texture::fine_band_edges().size() - 1);
  for (const Class moment : {kMean, kVariance, kSkew, kKurtosis})
    made.values[moment].resize(kBands);
  made.values[kModulationPower].resize(kBands * kModulationBands);
  if (set == Set::kMarginal) return made;
  made.values[kBandCorrelation].resize(texture::band_pairs().size());
  made.values[kCrossModulation].resize((texture::kOctaves - 1) * texture::kNearPairs);
  made.values[kWithinModulation].resize(kBands * (texture::kOctaves - 1) * 2);
  if (set == Set::kFull) made.values[kPeaks].resize(texture::Peaks::kCount);
  return made;
}

TextureStatistics measure_texture(std::span<const float> samples, double rate, S::Set set) {
  if (samples.size() < S::kShortestSeconds * rate) {
    throw Error(fmt::format("texture statistics need at least {} s of sound", S::kShortestSeconds));
  }
  return texture::measure_period(as_period(resample(samples, rate, S::kRate)), set);
}

double texture_snr_db(const S& made, const S& target, S::Class which, double range_db) {
  const std::vector<double>& means = target.values[S::kMean];
  const double faintest =
      std::ranges::max(means) * std::pow(10, -range_db / 20 * texture::kCompression);
  double signal = 1e-30;
  double error = 1e-30;
  for (int i = 0; i < std::ssize(target.values[which]); ++i) {
    const double goal = target.values[which][i];
    if (goal == 0) continue;
    if (which != S::kSpectrum && which != S::kPeaks) {
      const auto [low, high] = bands_behind(which, i, std::ssize(target.values[which]));
      if (std::min(means[low], means[high]) < faintest) continue;
    }
    signal += goal * goal;
    error += std::pow(made.values[which][i] - goal, 2);
  }
  return 10 * std::log10(signal / error);
}

double texture_distance(const S& a, const S& b) {
  const S one = at_unit_level(a);
  const S other = at_unit_level(b);
  double sum = 0;
  int classes = 0;
  for (int which = 0; which < S::kClassCount; ++which) {
    const std::vector<double>& x = one.values[which];
    const std::vector<double>& y = other.values[which];
    if (x.empty() || y.empty()) continue;
    sum += norm_of_difference(x, y) / (norm(x) + norm(y) + 1e-30);
    ++classes;
  }
  return sum / classes;
}

}  // namespace thrum
