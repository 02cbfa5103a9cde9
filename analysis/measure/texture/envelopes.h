// The second stage of the texture model: the statistics of the bands' envelopes, and their
// gradients.
#pragma once

#include <array>
#include <vector>

#include "analysis/measure/texture/analytic.h"
#include "analysis/measure/texture/texture_statistics.h"

namespace thrum::texture {

inline constexpr int kOctaves = 7;  // of modulation, centred on 1.6 to 100 Hz

struct BandPair {
  int low;
  int high;
};

// The bands that are correlated, in the order of the statistics. Cross-modulation uses the first
// kNearPairs, which are one or two bands apart.
const std::vector<BandPair>& band_pairs();
inline constexpr int kNearPairs = 2 * TextureStatistics::kBands - 3;

class EnvelopeStatistics {
 public:
  explicit EnvelopeStatistics(int frames);

  // Fills each class that `out` holds, except the spectrum and the peaks.
  void measure(std::vector<Spectrum> envelopes, TextureStatistics& out);

  // The gradient with respect to the last envelopes, given what they `measured` and the `slopes`
  // of a loss with respect to that. Once for each call of measure().
  std::vector<Spectrum> gradient(const TextureStatistics& measured,
                                 const TextureStatistics& slopes);

 private:
  struct Band {
    double mean = 0;
    double deviation = 0;
    Spectrum spectrum;  // of the envelope at zero mean and unit variance, like all that follows
    std::vector<float> samples;
    std::array<double, kOctaves> octave_power{};
    std::vector<std::array<Analytic, 2>> octave_pairs;
  };

  void measure_marginals(int band, TextureStatistics& out);
  void measure_correlations(TextureStatistics& out);
  Spectrum marginal_gradient(int band, const TextureStatistics& slopes);
  void add_cross_gradients(const TextureStatistics& measured, const TextureStatistics& slopes,
                           std::vector<Spectrum>& sums) const;
  void add_within_gradient(int band, const TextureStatistics& measured,
                           const TextureStatistics& slopes, Spectrum& sum);
  void undo_normalising(int band, const TextureStatistics& slopes, Spectrum& gradient) const;

  // Filters ending in _power_ hold squared gains.
  Filter all_power_;
  std::vector<Filter> modulation_power_;
  std::vector<Filter> octaves_;
  std::vector<Filter> octave_power_;
  std::vector<Band> bands_;
  Transforms transforms_;
};

}  // namespace thrum::texture
