#include "analysis/measure/knocking.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/measure/series.h"
#include "analysis/recordings/events.h"

namespace thrum {
namespace {

// Every knock's RMS covers the same time. Over its whole decay the last, which nothing cuts short,
// would always seem the softest.
constexpr double kKnockSeconds = 0.05;

using Series = std::vector<double>;

double covariance(const Series& x, const Series& y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0) / x.size() - mean(x) * mean(y);
}

// Empty if the sound is constant.
std::vector<float> centred_at_full_scale(std::span<const float> samples) {
  const double offset = std::accumulate(samples.begin(), samples.end(), 0.0) / samples.size();
  const auto [low, high] = std::ranges::minmax(samples);
  if (low == high) return {};
  std::vector<float> x(samples.begin(), samples.end());
  for (float& sample : x) sample = (sample - offset) / std::max(high - offset, offset - low);
  return x;
}

double rms_from(std::span<const float> x, std::size_t begin, std::size_t frames) {
  x = x.subspan(begin, std::min(frames, x.size() - begin));
  return std::sqrt(std::inner_product(x.begin(), x.end(), x.begin(), 0.0) / x.size());
}

}  // namespace

KnockFeatures knock_features(std::span<const float> samples, double rate) {
  if (samples.empty()) return {};
  const Recording sound{"", {rate, {centred_at_full_scale(samples)}}};
  if (sound.audio.frames() == 0) return {};
  const std::vector<SoundEvent> knocks = find_events(sound);
  if (knocks.empty()) return {};

  Series times;
  Series levels;
  Series intervals;
  for (const SoundEvent& knock : knocks) {
    if (!times.empty()) intervals.push_back(knock.begin / rate - times.back());
    times.push_back(knock.begin / rate);
    levels.push_back(
        rms_from(sound.audio.channels[0], knock.begin, std::ceil(kKnockSeconds * rate)));
  }
  KnockFeatures features{(knocks.back().end - knocks.front().begin) / rate, knocks.size()};
  if (knocks.size() >= 2) {
    features.rate_hz = knocks.size() / *features.duration_seconds;
    features.energy_slope_per_second = covariance(times, levels) / covariance(times, times);
  }
  if (knocks.size() >= 3) {
    features.regularity =
        std::sqrt(std::max(0.0, covariance(intervals, intervals))) / mean(intervals);
  }
  return features;
}

}  // namespace thrum
