#include "analysis/fit/atoms/fluctuation.h"

#include <algorithm>
#include <cmath>

#include "analysis/fit/atoms/levels.h"

namespace thrum::atoms {
namespace {

// Anything slower than this is movement.
constexpr double kTrendSeconds = 0.15;
// Flicker much shallower than this, in nepers, fades from the figures: it is an empty band.
constexpr double kMinDeviation = 0.01;

constexpr double kDeviationUnit = 0.03;
constexpr double kSkewUnit = 0.12;
constexpr double kPeakinessUnit = 0.08;
constexpr double kCorrelationUnit = 0.03;

// A band's level about its trend, scaled to a deviation of 1.
struct Flicker {
  Flicker(const Series& powers, int reach, double floor) : x(to_levels(powers, floor)) {
    x = minus(x, smooth(x, reach));
    deviation = std::sqrt(mean_product(x, x) + kMinDeviation * kMinDeviation);
    for (float& value : x) value /= static_cast<float>(deviation);
  }

  // Compressed, so that one stray bang does not outweigh all else.
  double skew() const {
    double sum = 0;
    for (const float value : x) sum += value * value * value;
    return std::asinh(sum / x.size());
  }

  // How much of the level lies in short peaks.
  double peakiness() const {
    float sum = 0;
    for (const float value : x) {
      const float above = std::clamp(value * static_cast<float>(deviation), 0.0F, 2.0F);
      sum += above * above * above;
    }
    return std::log(sum / x.size() + 1e-4);
  }

  // Above 0 when levels jump up and sink slowly.
  double suddenness() const {
    double squares = 1e-3 * x.size();
    double cubes = 0;
    for (std::size_t i = 2; i < x.size(); ++i) {
      const double change = x[i] - x[i - 2];
      squares += change * change;
      cubes += change * change * change;
    }
    return std::asinh(cubes / x.size() / std::pow(squares / x.size(), 1.5));
  }

  Series x;
  double deviation = 0;
};

// Narrow bands tell rings from splashes. Each figure is a mean over the octave's bands.
void add_narrow(std::span<const Flicker> bands, std::vector<double>& figures) {
  const auto add = [&](std::size_t apart, double unit, auto measure) {
    if (apart >= bands.size()) return;
    double sum = 0;
    for (std::size_t i = apart; i < bands.size(); ++i) sum += measure(bands[i - apart], bands[i]);
    figures.push_back(sum / (bands.size() - apart) / unit);
  };
  using Band = const Flicker&;
  add(0, kDeviationUnit, [](Band a, Band) { return std::log(a.deviation); });
  add(0, kSkewUnit, [](Band a, Band) { return a.skew(); });
  add(0, kPeakinessUnit, [](Band a, Band) { return a.peakiness(); });
  for (const int lag : {1, 2, 4}) {
    add(0, kCorrelationUnit, [lag](Band a, Band) { return mean_product(a.x, a.x, lag); });
  }
  for (const int apart : {1, 3}) {
    add(apart, kCorrelationUnit, [](Band a, Band b) { return mean_product(a.x, b.x); });
  }
  // Above 0 when rings glide upward.
  add(1, kCorrelationUnit / 2,
      [](Band a, Band b) { return mean_product(a.x, b.x, 1) - mean_product(b.x, a.x, 1); });
}

void add_wide(std::span<const Flicker> octaves, std::vector<double>& figures) {
  for (std::size_t i = 0; i < octaves.size(); ++i) {
    const Flicker& octave = octaves[i];
    figures.push_back(std::log(octave.deviation) / (2 * kDeviationUnit));
    figures.push_back(octave.skew() / (2 * kSkewUnit));
    figures.push_back(octave.suddenness() / (2 * kSkewUnit));
    for (const int lag : {2, 5}) {
      figures.push_back(mean_product(octave.x, octave.x, lag) / (2 * kCorrelationUnit));
    }
    for (std::size_t other = i + 1; other < std::min(octaves.size(), i + 3); ++other) {
      figures.push_back(mean_product(octave.x, octaves[other].x) / (2 * kCorrelationUnit));
    }
  }
}

void add_resolution(std::span<const float> samples, int size, int max_per_octave, double floor,
                    std::vector<double>& figures) {
  const double bin_hz = kRate / size;
  const int reach = static_cast<int>(kTrendSeconds * 2 * bin_hz);
  std::vector<double> edges;
  std::vector<int> counts;
  for (int octave = 0; octave < kOctaves; ++octave) {
    const double low_hz = std::ldexp(kFirstOctaveHz, octave);
    if (low_hz < bin_hz) continue;
    counts.push_back(std::min(max_per_octave, static_cast<int>(low_hz / bin_hz)));
    for (int i = 0; i < counts.back(); ++i) edges.push_back(low_hz + low_hz * i / counts.back());
  }
  edges.push_back(std::ldexp(kFirstOctaveHz, kOctaves));

  const std::vector<Series> powers = band_powers(samples, size, edges);
  auto band = powers.begin();
  std::vector<Flicker> octaves;
  for (const int count : counts) {
    std::vector<Flicker> narrow;
    Series whole(band->size());
    for (int i = 0; i < count; ++i, ++band) {
      narrow.emplace_back(*band, reach, floor);
      for (std::size_t frame = 0; frame < whole.size(); ++frame) whole[frame] += (*band)[frame];
    }
    add_narrow(narrow, figures);
    octaves.emplace_back(whole, reach, floor * count);
  }
  add_wide(octaves, figures);
}

}  // namespace

std::vector<double> measure_fluctuation(std::span<const float> samples, double floor) {
  std::vector<double> figures;
  add_resolution(samples, 64, 2, floor, figures);
  add_resolution(samples, 256, 5, floor, figures);
  add_resolution(samples, 1024, 12, floor, figures);
  return figures;
}

}  // namespace thrum::atoms
