// The time-averaged statistics of an auditory model that tell one sound texture from another
// (McDermott and Simoncelli, "Sound texture perception via statistics of the auditory periphery").
// analysis/measure/FORMAT.md defines each class.
#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

namespace thrum {

struct TextureStatistics {
  enum Class {
    kSpectrum,          // [fine band]: RMS amplitude
    kMean,              // [band], of its compressed envelope
    kVariance,          // [band], over the squared mean
    kSkew,              // [band]
    kKurtosis,          // [band]
    kModulationPower,   // [band][modulation band], as a share of the variance
    kBandCorrelation,   // [pair of bands]: the paper's C
    kCrossModulation,   // [octave][pair of bands]: C1
    kWithinModulation,  // [band][pair of octaves][real, imaginary]: C2
    kPeaks,             // [wide band][time scale][rank]: amplitude; not in the paper
    kClassCount
  };
  enum class Set {
    kFull,
    kMarginal,   // the correlations and the peaks are left empty
    kPublished,  // the paper's: only the peaks are left empty
  };

  // Sounds are measured at this rate, whatever their own, so that all statistics compare.
  static constexpr double kRate = 48000;
  static constexpr int kBands = 38;
  static constexpr int kModulationBands = 20;
  static constexpr double kShortestSeconds = 0.05;
  // As files and reports spell the classes.
  static constexpr std::array<std::string_view, kClassCount> kNames{
      "spectrum",          "mean",
      "variance",          "skew",
      "kurtosis",          "modulation_power",
      "band_correlation",  "cross_modulation",
      "within_modulation", "peaks"};

  std::array<std::vector<double>, kClassCount> values;

  Set set() const {
    if (values[kBandCorrelation].empty()) return Set::kMarginal;
    return values[kPeaks].empty() ? Set::kPublished : Set::kFull;
  }

  // As many zeros as a measurement has values.
  static TextureStatistics zeros(Set set);
};

// Only the spectrum, the means and the peaks depend on the level. Throws Error for a sound that is
// silent or shorter than kShortestSeconds.
TextureStatistics measure_texture(std::span<const float> samples, double rate,
                                  TextureStatistics::Set set = TextureStatistics::Set::kFull);

// The power of a class's target values over that of their errors. Both must hold the class. It
// leaves out bands more than `range_db` under the target's loudest, and what the target was too
// short to measure, which is zero there.
double texture_snr_db(const TextureStatistics& made, const TextureStatistics& target,
                      TextureStatistics::Class which, double range_db = 1000);

// From 0 for equal statistics to 1: |a - b| / (|a| + |b|), averaged over the classes that both
// hold, with both sounds brought to one level.
double texture_distance(const TextureStatistics& a, const TextureStatistics& b);

// The frequency at which a band peaks.
double texture_band_hz(int band);

}  // namespace thrum
