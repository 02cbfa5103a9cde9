#include "analysis/measure/texture/cochlea.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "analysis/measure/texture/kernels.h"
#include "analysis/measure/texture/texture_statistics.h"
#include "nodes/dsp/core/band_scale.h"

namespace thrum {
namespace {

constexpr int kBands = TextureStatistics::kBands;
constexpr double kLowHz = 20;
constexpr double kHighHz = 20000;
constexpr double kNyquistHz = TextureStatistics::kRate / 2;
constexpr double kErbCornerHz = 1000 / 4.37;
constexpr int kFineBands = 240;

// Counted in bands, so that band i peaks at i.
double band_position(double hz) {
  static const double per_band =
      std::log((kHighHz + kErbCornerHz) / (kLowHz + kErbCornerHz)) / (kBands - 1);
  return std::log((hz + kErbCornerHz) / (kLowHz + kErbCornerHz)) / per_band;
}

}  // namespace

double texture_band_hz(int band) {
  return band_edges(BandScale::kErb, kBands - 1, kLowHz, kHighHz)[band];
}

namespace texture {

std::vector<double> fine_band_edges() {
  return band_edges(BandScale::kErb, kFineBands, 0, kNyquistHz);
}

// The first is a lowpass and the last a highpass.
std::vector<Filter> cochlear_filters(int frames) {
  std::vector<Filter> filters;
  for (int band = 0; band < kBands; ++band) {
    const auto gain = [band](double hz) {
      return std::cos(std::numbers::pi / 2 *
                      (std::clamp(band_position(hz), 0.0, kBands - 1.0) - band));
    };
    filters.push_back(sample_filter(band == 0 ? 0 : texture_band_hz(band - 1),
                                    band + 1 == kBands ? kNyquistHz : texture_band_hz(band + 1),
                                    kEnvelopeRate / frames, frames * kSamplesPerFrame / 2, gain));
  }
  return filters;
}

Cochlea::Cochlea(int frames) : frames_(frames), filters_(cochlear_filters(frames)) {
  for (const Filter& filter : filters_) {
    // Compression sharpens an envelope's dips. Sampled more sparsely, they alias, and a synthesis
    // then meets its statistics only at those very samples.
    const int min_size = filter.width() * 3 / 2 + std::min(2 * filter.width(), 2 * frames);
    int multiple = 1;
    while (multiple * frames < min_size) {
      // 1, 2, 3, 4, 6, 8, 12...: few sizes need few plans.
      multiple += std::max(1U, std::bit_floor(static_cast<unsigned>(multiple)) / 2);
    }
    slopes_.emplace_back(multiple * frames);
    scratch_.resize(std::max<std::size_t>(scratch_.size(), multiple * frames));
  }
}

std::vector<Spectrum> Cochlea::envelopes(std::span<const Bin> sound) {
  std::vector<Spectrum> all(kBands, Spectrum(frames_ / 2));
  for (int band = 0; band < kBands; ++band) {
    const auto envelope = std::span(scratch_).first(slopes_[band].size());
    transforms_.to_analytic(sound, filters_[band], slopes_[band]);
    compress(slopes_[band], kCompression, envelope);
    transforms_.to_spectrum(envelope, all[band]);
  }
  return all;
}

void Cochlea::add_gradient(const std::vector<Spectrum>& gradients, std::span<Bin> sum) {
  for (int band = 0; band < kBands; ++band) {
    const auto gradient = std::span(scratch_).first(slopes_[band].size());
    transforms_.to_samples(gradients[band], gradient);
    multiply(slopes_[band], gradient);
    transforms_.add_gradient(slopes_[band], filters_[band], sum);
  }
}

}  // namespace texture
}  // namespace thrum
