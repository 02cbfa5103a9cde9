#include "analysis/compare/comparison.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/compare/comparison_vectors.h"
#include "analysis/measure/bark.h"
#include "analysis/measure/knocking.h"
#include "analysis/measure/mrstft.h"
#include "analysis/measure/texture/texture_statistics.h"
#include "base/error.h"
#include "base/random.h"
#include "nodes/dsp/resampling/resample.h"

namespace thrum {
namespace {

constexpr std::size_t kMaxPairs = 64;
constexpr std::size_t kFewTakes = 5;
constexpr double kMinTextureSeconds = 0.5;
constexpr double kMaxTextureSeconds = 60;

SoundSet prepare_set(const std::string& name, std::span<const Recording> recordings, double rate,
                     std::vector<std::string>& notes) {
  SoundSet set{name, {}};
  int resampled = 0;
  for (const Recording& recording : recordings) {
    const std::vector<float> mono = recording.audio.mono();
    if (std::ranges::none_of(mono, [](float x) { return std::abs(x) > 1e-20F; })) {
      notes.push_back(fmt::format("'{}' is silent in mono, and was left out", recording.path));
      continue;
    }
    resampled += recording.audio.rate != rate;
    set.sounds.push_back(resample(mono, recording.audio.rate, rate));
  }
  if (set.sounds.empty()) throw Error(fmt::format("'{}' is silent in mono", name));
  if (resampled > 0) {
    notes.push_back(
        recordings.size() == 1
            ? fmt::format("'{}' was resampled to {:.0f} Hz", name, rate)
            : fmt::format("resampled {} of the files in '{}' to {:.0f} Hz", resampled, name, rate));
  }
  return set;
}

// Over all pairs, or a fixed random sample of them. No sound is paired with itself.
double mean_mrstft(const SoundSet& made, const SoundSet& target, const ComparedSets& sets) {
  const bool within = &made == &target;
  const std::size_t partners = target.sounds.size() - (within ? 1 : 0);
  const std::size_t pairs = made.sounds.size() * partners;
  const std::size_t count = std::min(pairs, kMaxPairs);
  Random random;
  double sum = 0;
  for (std::size_t n = 0; n < count; ++n) {
    sets.poll();
    const std::size_t first = n * pairs / count;
    const std::size_t pair = first + random.bits() % ((n + 1) * pairs / count - first);
    const std::size_t i = pair / partners;
    const std::size_t j = pair % partners;
    sum += mrstft(made.sounds[i], target.sounds[within && j >= i ? j + 1 : j]);
  }
  return sum / count;
}

void measure_mrstft(const ComparedSets& sets, Comparison& result) {
  result.figures.push_back({"mrstft", "MRSTFT distance", mean_mrstft(sets.a, sets.b, sets)});
  if (sets.b.sounds.size() < 2) return;
  result.figures.push_back(
      {"mrstft_within_b", "MRSTFT distance within B", mean_mrstft(sets.b, sets.b, sets)});
}

// measure(sound, rate) for each sound of the set.
template <class Measure>
auto measure_each(const SoundSet& set, const ComparedSets& sets, Measure measure) {
  std::vector<decltype(measure(set.sounds[0], sets.rate))> results;
  for (const std::vector<float>& sound : set.sounds) {
    sets.poll();
    results.push_back(measure(sound, sets.rate));
  }
  return results;
}

// Empty for a single sound.
BandValues report_spread(const std::vector<BandValues>& levels, Figure figure,
                         const std::string& name, Comparison& result) {
  if (levels.size() < 2) return {};
  if (levels.size() < kFewTakes) {
    result.notes.push_back(
        fmt::format("'{}' has only {} takes, so its spread is rough", name, levels.size()));
  }
  BandValues values = spread(levels);
  figure.value = mean_over_bands(values);
  result.figures.push_back(std::move(figure));
  return values;
}

void measure_bands(const ComparedSets& sets, Comparison& result) {
  const std::vector<BandValues> a = measure_each(sets.a, sets, bark_levels);
  const std::vector<BandValues> b = measure_each(sets.b, sets, bark_levels);
  std::vector<double> centres_hz(a[0].size());
  for (std::size_t band = 0; band < centres_hz.size(); ++band) {
    centres_hz[band] = bark_to_hz(band + 0.5);
  }
  const Curves levels{"levels_db", "Band level (dB)", centres_hz, mean_levels(a), mean_levels(b)};
  result.figures.push_back({"level_difference_db", "Band levels differ by (dB)",
                            mean_absolute_difference(levels.a, levels.b)});
  result.curves.push_back(levels);

  const Curves spreads{"spread_db", "Spread between takes (dB)", centres_hz,
                       report_spread(a, {"spread_a_db", "Spread of A (dB)"}, sets.a.name, result),
                       report_spread(b, {"spread_b_db", "Spread of B (dB)"}, sets.b.name, result)};
  if (spreads.a.empty() && spreads.b.empty()) return;
  result.curves.push_back(spreads);
  if (spreads.a.empty() || spreads.b.empty()) {
    result.notes.push_back(fmt::format("'{}' is one sound, and so has no spread",
                                       spreads.a.empty() ? sets.a.name : sets.b.name));
    return;
  }
  result.figures.push_back({"spread_difference_db", "Spreads differ by (dB)",
                            mean_absolute_difference(spreads.a, spreads.b)});
}

// The sounds end to end. If they exceed kMaxTextureSeconds, each is shortened by the same factor.
std::vector<float> joined(const SoundSet& set, double rate) {
  double frames = 0;
  for (const std::vector<float>& sound : set.sounds) frames += sound.size();
  const double share = std::min(1.0, kMaxTextureSeconds * rate / frames);
  std::vector<float> all;
  for (const std::vector<float>& sound : set.sounds) {
    all.insert(all.end(), sound.begin(), sound.begin() + std::lround(share * sound.size()));
  }
  return all;
}

void measure_textures(const ComparedSets& sets, Comparison& result) {
  std::vector<TextureStatistics> statistics;
  for (const SoundSet* set : {&sets.a, &sets.b}) {
    sets.poll();
    const std::vector<float> sound = joined(*set, sets.rate);
    if (sound.size() < kMinTextureSeconds * sets.rate) return;
    try {
      statistics.push_back(measure_texture(sound, sets.rate));
    } catch (const Error& error) {
      result.notes.push_back(
          fmt::format("'{}' has no texture statistics: {}", set->name, error.cause()));
      return;
    }
  }
  result.figures.push_back({"texture_distance", "Texture-statistic distance",
                            texture_distance(statistics[0], statistics[1])});
}

void measure_knocks(const ComparedSets& sets, Comparison& result) {
  const std::vector<KnockFeatures> a = measure_each(sets.a, sets, knock_features);
  const std::vector<KnockFeatures> b = measure_each(sets.b, sets, knock_features);
  const auto add = [&](Feature feature, std::optional<double> KnockFeatures::*member) {
    for (const KnockFeatures& action : a) {
      if (action.*member) feature.a.push_back(*(action.*member));
    }
    for (const KnockFeatures& action : b) {
      if (action.*member) feature.b.push_back(*(action.*member));
    }
    if (!feature.a.empty() || !feature.b.empty()) result.features.push_back(std::move(feature));
  };
  add({"knock_duration_seconds", "Action duration (s)"}, &KnockFeatures::duration_seconds);
  add({"knock_count", "Knocks"}, &KnockFeatures::count);
  add({"knock_rate_hz", "Knocking rate (Hz)"}, &KnockFeatures::rate_hz);
  add({"knock_regularity", "Regularity (0 is steady)"}, &KnockFeatures::regularity);
  add({"knock_energy_slope_per_second", "Energy slope (1/s)"},
      &KnockFeatures::energy_slope_per_second);
}

}  // namespace

ComparedSets prepare_sets(const std::string& a_name, std::span<const Recording> a,
                          const std::string& b_name, std::span<const Recording> b) {
  if (a.empty() || b.empty()) throw Error("there is nothing to compare");
  ComparedSets sets{.a = {}, .b = {}, .rate = b[0].audio.rate};
  sets.a = prepare_set(a_name, a, sets.rate, sets.notes);
  sets.b = prepare_set(b_name, b, sets.rate, sets.notes);
  return sets;
}

Comparison compare(const ComparedSets& sets) {
  Comparison result{{sets.a.name, sets.a.sounds.size()},
                    {sets.b.name, sets.b.sounds.size()},
                    sets.rate,
                    sets.notes};
  if (!sets.a.sounds.empty() && !sets.b.sounds.empty()) {
    measure_mrstft(sets, result);
    measure_bands(sets, result);
    measure_textures(sets, result);
    measure_knocks(sets, result);
  }
  measure_embeddings(sets, result);
  measure_probabilities(sets, result);
  return result;
}

}  // namespace thrum
