// Powers and correlations of filtered envelopes are sums over their spectra, by Parseval's theorem.
#include "analysis/measure/texture/envelopes.h"

#include <cmath>
#include <numbers>
#include <utility>

#include "analysis/measure/texture/cochlea.h"
#include "analysis/measure/texture/kernels.h"

namespace thrum::texture {
namespace {

using S = TextureStatistics;

constexpr double kLowestModulationHz = 0.5;
constexpr double kHighestModulationHz = 200;
constexpr double kModulationQ = 2;
constexpr double kTinyPower = 1e-12;  // stands in where a short sound has no bin in a filter

Filter squared(Filter filter) {
  for (float& gain : filter.gains) gain *= gain;
  return filter;
}

Filter modulation_filter(int index, int frames) {
  const double centre = kLowestModulationHz * std::pow(kHighestModulationHz / kLowestModulationHz,
                                                       index / (S::kModulationBands - 1.0));
  const double reach = centre / kModulationQ;
  return sample_filter(
      centre - reach, centre + reach, kEnvelopeRate / frames, frames / 2,
      [&](double hz) { return std::cos(std::numbers::pi / 2 * (hz - centre) / reach); });
}

Filter octave_filter(int index, int frames) {
  const double centre = std::ldexp(kHighestModulationHz, index - kOctaves);
  return sample_filter(centre / 2, centre * 2, kEnvelopeRate / frames, frames / 2, [&](double hz) {
    return std::cos(std::numbers::pi / 2 * std::log2(hz / centre));
  });
}

// The mean product of two signals that have each passed a filter, whose squared gains are `power`.
double product(const Spectrum& a, const Spectrum& b, const Filter& power) {
  double sum = 0;
  for (int i = 0; i < power.width(); ++i) {
    const Bin x = a[power.first + i];
    const Bin y = b[power.first + i];
    sum += power.gains[i] * (x.real() * y.real() + x.imag() * y.imag());
  }
  return 2 * sum;
}

// Adds `weight` times the gradient of product(a, b, power) with respect to a.
void add_product_gradient(const Spectrum& b, const Filter& power, double weight, Spectrum& sum) {
  const auto scale = static_cast<float>(weight);
  for (int i = 0; i < power.width(); ++i) {
    sum[power.first + i] += b[power.first + i] * (scale * power.gains[i]);
  }
}

int within_index(int band, int octave) { return 2 * (band * (kOctaves - 1) + octave); }

}  // namespace

const std::vector<BandPair>& band_pairs() {
  static const std::vector<BandPair> pairs = [] {
    std::vector<BandPair> made;
    for (const int apart : {1, 2, 3, 5, 8, 11, 16, 21}) {
      for (int low = 0; low + apart < S::kBands; ++low) made.push_back({low, low + apart});
    }
    return made;
  }();
  return pairs;
}

EnvelopeStatistics::EnvelopeStatistics(int frames)
    : all_power_{1, std::vector<float>(frames / 2 - 1, 1)}, bands_(S::kBands) {
  for (int i = 0; i < S::kModulationBands; ++i) {
    modulation_power_.push_back(squared(modulation_filter(i, frames)));
  }
  for (int i = 0; i < kOctaves; ++i) {
    octaves_.push_back(octave_filter(i, frames));
    octave_power_.push_back(squared(octaves_.back()));
  }
  for (Band& band : bands_) {
    // At twice the rate, so that no part of a fourth power aliases to 0 Hz.
    band.samples.resize(2 * frames);
    for (int i = 1; i < kOctaves; ++i) {
      const Analytic blank(quick_size_above(2 * (octaves_[i].first + octaves_[i].width())));
      band.octave_pairs.push_back({blank, blank});
    }
  }
}

void EnvelopeStatistics::measure(std::vector<Spectrum> envelopes, TextureStatistics& out) {
  for (int index = 0; index < S::kBands; ++index) {
    Band& band = bands_[index];
    band.spectrum = std::move(envelopes[index]);
    band.mean = std::exchange(band.spectrum[0], {}).real();
    band.deviation = std::sqrt(product(band.spectrum, band.spectrum, all_power_) +
                               kTinyPower * band.mean * band.mean);
    const auto scale = static_cast<float>(1 / band.deviation);
    for (Bin& bin : band.spectrum) bin *= scale;
    transforms_.to_samples(band.spectrum, band.samples);
    measure_marginals(index, out);
  }
  if (out.set() != S::Set::kMarginal) measure_correlations(out);
}

void EnvelopeStatistics::measure_marginals(int band, TextureStatistics& out) {
  const Band& own = bands_[band];
  double cubes = 0;
  double fourths = 0;
  for (const double x : own.samples) {
    cubes += x * x * x;
    fourths += x * x * x * x;
  }
  out.values[S::kMean][band] = own.mean;
  out.values[S::kVariance][band] = std::pow(own.deviation / own.mean, 2);
  out.values[S::kSkew][band] = cubes / own.samples.size();
  out.values[S::kKurtosis][band] = fourths / own.samples.size();
  for (int i = 0; i < S::kModulationBands; ++i) {
    out.values[S::kModulationPower][band * S::kModulationBands + i] =
        product(own.spectrum, own.spectrum, modulation_power_[i]);
  }
}

void EnvelopeStatistics::measure_correlations(TextureStatistics& out) {
  for (int index = 0; index < S::kBands; ++index) {
    Band& band = bands_[index];
    for (int i = 0; i < kOctaves; ++i) {
      band.octave_power[i] = product(band.spectrum, band.spectrum, octave_power_[i]) + kTinyPower;
    }
    for (int i = 0; i + 1 < kOctaves; ++i) {
      auto& [low, high] = band.octave_pairs[i];
      transforms_.to_analytic(band.spectrum, octaves_[i], low);
      transforms_.to_analytic(band.spectrum, octaves_[i + 1], high);
      // An analytic signal has twice the power of its real part.
      const std::complex<double> value =
          doubled_product(low, high) /
          (2 * std::sqrt(band.octave_power[i] * band.octave_power[i + 1]));
      out.values[S::kWithinModulation][within_index(index, i)] = value.real();
      out.values[S::kWithinModulation][within_index(index, i) + 1] = value.imag();
    }
  }
  for (int pair = 0; pair < std::ssize(band_pairs()); ++pair) {
    const Band& a = bands_[band_pairs()[pair].low];
    const Band& b = bands_[band_pairs()[pair].high];
    out.values[S::kBandCorrelation][pair] = product(a.spectrum, b.spectrum, all_power_);
    for (int i = 1; i < kOctaves && pair < kNearPairs; ++i) {
      out.values[S::kCrossModulation][(i - 1) * kNearPairs + pair] =
          product(a.spectrum, b.spectrum, octave_power_[i]) /
          std::sqrt(a.octave_power[i] * b.octave_power[i]);
    }
  }
}

std::vector<Spectrum> EnvelopeStatistics::gradient(const TextureStatistics& measured,
                                                   const TextureStatistics& slopes) {
  std::vector<Spectrum> sums;
  sums.reserve(S::kBands);
  for (int band = 0; band < S::kBands; ++band) sums.push_back(marginal_gradient(band, slopes));
  if (slopes.set() != S::Set::kMarginal) {
    add_cross_gradients(measured, slopes, sums);
    for (int band = 0; band < S::kBands; ++band) {
      add_within_gradient(band, measured, slopes, sums[band]);
    }
  }
  for (int band = 0; band < S::kBands; ++band) undo_normalising(band, slopes, sums[band]);
  return sums;
}

Spectrum EnvelopeStatistics::marginal_gradient(int band, const TextureStatistics& slopes) {
  Band& own = bands_[band];
  const auto skew = static_cast<float>(3 * slopes.values[S::kSkew][band]);
  const auto kurtosis = static_cast<float>(4 * slopes.values[S::kKurtosis][band]);
  for (float& x : own.samples) x = x * x * (skew + kurtosis * x);
  Spectrum sum(own.spectrum.size());
  transforms_.to_spectrum(own.samples, sum);
  for (int i = 0; i < S::kModulationBands; ++i) {
    const double slope = slopes.values[S::kModulationPower][band * S::kModulationBands + i];
    add_product_gradient(own.spectrum, modulation_power_[i], 2 * slope, sum);
  }
  return sum;
}

void EnvelopeStatistics::add_cross_gradients(const TextureStatistics& measured,
                                             const TextureStatistics& slopes,
                                             std::vector<Spectrum>& sums) const {
  for (int pair = 0; pair < std::ssize(band_pairs()); ++pair) {
    const auto [low, high] = band_pairs()[pair];
    for (const auto& [one, other] : {BandPair{low, high}, BandPair{high, low}}) {
      const Band& a = bands_[one];
      const Band& b = bands_[other];
      add_product_gradient(b.spectrum, all_power_, slopes.values[S::kBandCorrelation][pair],
                           sums[one]);
      for (int i = 1; i < kOctaves && pair < kNearPairs; ++i) {
        const int at = (i - 1) * kNearPairs + pair;
        const double slope = slopes.values[S::kCrossModulation][at];
        const double value = measured.values[S::kCrossModulation][at];
        add_product_gradient(b.spectrum, octave_power_[i],
                             slope / std::sqrt(a.octave_power[i] * b.octave_power[i]), sums[one]);
        add_product_gradient(a.spectrum, octave_power_[i], -slope * value / a.octave_power[i],
                             sums[one]);
      }
    }
  }
}

void EnvelopeStatistics::add_within_gradient(int band, const TextureStatistics& measured,
                                             const TextureStatistics& slopes, Spectrum& sum) {
  Band& own = bands_[band];
  for (int i = 0; i + 1 < kOctaves; ++i) {
    const auto complex_in = [&](const TextureStatistics& statistics) {
      const double* parts = &statistics.values[S::kWithinModulation][within_index(band, i)];
      return std::complex<double>(parts[0], parts[1]);
    };
    const double norm = 2 * std::sqrt(own.octave_power[i] * own.octave_power[i + 1]);
    const double along = (std::conj(complex_in(slopes)) * complex_in(measured)).real();
    std::array<Analytic, 2>& pair = own.octave_pairs[i];
    doubled_product_gradient(pair[0], pair[1], Bin(complex_in(slopes) / norm));
    for (const int side : {0, 1}) {
      transforms_.add_gradient(pair[side], octaves_[i + side], sum);
      add_product_gradient(own.spectrum, octave_power_[i + side],
                           -along / own.octave_power[i + side], sum);
    }
  }
}

// Turns a gradient with respect to the normalised envelope into one with respect to the envelope,
// and adds those of the mean and the variance.
void EnvelopeStatistics::undo_normalising(int band, const TextureStatistics& slopes,
                                          Spectrum& gradient) const {
  const Band& own = bands_[band];
  const double per_deviation =
      slopes.values[S::kVariance][band] * 2 * own.deviation / (own.mean * own.mean);
  const double along = product(gradient, own.spectrum, all_power_);
  const auto scale = static_cast<float>(1 / own.deviation);
  for (Bin& bin : gradient) bin *= scale;
  add_product_gradient(own.spectrum, all_power_, per_deviation - along / own.deviation, gradient);
  gradient[0] = slopes.values[S::kMean][band] - per_deviation * own.deviation / own.mean;
}

}  // namespace thrum::texture
