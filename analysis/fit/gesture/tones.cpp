// Harmonic series go first. Lone partials follow under three windows: a short one for those that
// are brief or glide, and longer ones for those that hold still or lie close together.
#include "analysis/fit/gesture/tones.h"

#include <cmath>

#include "analysis/fit/gesture/noise.h"
#include "analysis/measure/series.h"

namespace thrum::gesture {
namespace {

constexpr double kHarmonicWindowSeconds = 0.014;
constexpr std::array kPartialWindowSeconds{0.011, 0.043, 0.17};
// A path that lasts this many windows, and spreads over less than this share of a bin, is left to
// the next window.
constexpr double kLongPathWindows = 12;
constexpr double kSteadyBins = 0.25;
// These bound the cost of playing.
constexpr int kMaxPartialsAtOnce = 64;
constexpr double kPathsPerSecond = 60;
constexpr double kSlotSeconds = 0.01;

// In milliseconds, which are the cells in which edges are looked for.
constexpr int kAttackMs = 6;
constexpr int kMemoryMs = 25;
constexpr int kShortestPieceMs = 12;
// As ratios of power.
constexpr double kOnsetRise = 8;
constexpr double kOffsetFall = 30;
constexpr double kFaintestEdge = 1e-7;

constexpr double kPitchToleranceOctaves = 4.0 / 1200;

// Where a band leaps up, or a steady one stops dead.
std::vector<double> find_edges(std::span<const float> samples, double rate, double low_hz,
                               double high_hz) {
  const std::vector<double> cells = cell_powers(samples, rate, low_hz, high_hz, kTickRate / 1000);
  const int count = static_cast<int>(cells.size());
  const auto between = [&](int begin, int end) {
    begin = std::clamp(begin, 0, count - 1);
    return std::span(cells).subspan(begin, std::clamp(end, begin + 1, count) - begin);
  };
  std::vector<double> edges;
  for (int at = 2, last = -kShortestPieceMs; at < count; ++at) {
    if (at < last + kShortestPieceMs) continue;
    const auto past = between(at - kMemoryMs, at - 1);
    const double before = std::ranges::max(past) + kFaintestEdge;
    const double after = std::ranges::max(between(at, at + kAttackMs));
    const bool starts = after > kOnsetRise * before && cells[at] > std::max(2 * before, after / 30);
    const bool stops =
        cells[at] < before / 6 && mean(past) > before / 3 &&
        before > kOffsetFall * std::ranges::max(between(at + kAttackMs, at + kMemoryMs));
    if (!starts && !stops) continue;
    edges.push_back((stops ? at - 1 : at) / 1000.0);
    last = at;
  }
  return edges;
}

bool wants_longer_window(const Path& path, double window_seconds) {
  if (path.last_seconds() - path.first_seconds < kLongPathWindows * window_seconds) return false;
  return quantile(path.freqs_hz, 0.9) - quantile(path.freqs_hz, 0.1) <
         2 * kSteadyBins / window_seconds;
}

struct Point {
  int tick;
  double value;
  double tolerance;
};

// The Douglas-Peucker method: the indices of the points that the lines cannot do without.
std::vector<std::size_t> corners_of(std::span<const Point> points) {
  std::vector<std::size_t> corners{0};
  for (std::vector ends{points.size() - 1}; !ends.empty();) {
    const Point& from = points[corners.back()];
    const Point& to = points[ends.back()];
    double worst = 1;
    std::size_t chosen = 0;
    for (std::size_t i = corners.back() + 1; i < ends.back(); ++i) {
      const double line = std::lerp(from.value, to.value,
                                    1.0 * (points[i].tick - from.tick) / (to.tick - from.tick));
      const double miss = std::abs(points[i].value - line) / points[i].tolerance;
      if (miss <= worst) continue;
      worst = miss;
      chosen = i;
    }
    if (chosen != 0) {
      ends.push_back(chosen);
    } else {
      corners.push_back(ends.back());
      ends.pop_back();
    }
  }
  return corners;
}

// The corners are the points that noise threw furthest, so their values are fitted anew, by
// weighted least squares. Without that, a steady pitch would waver.
Curve simplify(std::span<const Point> points, double min, double max) {
  const std::vector<std::size_t> corners = corners_of(points);
  const std::size_t count = corners.size();
  std::vector<double> diagonal(count);
  std::vector<double> beside(count);
  std::vector<double> values(count);
  for (std::size_t k = 0; k + 1 < count; ++k) {
    const int begin = points[corners[k]].tick;
    const int span = points[corners[k + 1]].tick - begin;
    for (std::size_t i = corners[k] + (k == 0 ? 0 : 1); i <= corners[k + 1]; ++i) {
      const double weight = 1 / (points[i].tolerance * points[i].tolerance);
      const double part = 1.0 * (points[i].tick - begin) / span;
      diagonal[k] += weight * (1 - part) * (1 - part);
      diagonal[k + 1] += weight * part * part;
      beside[k] += weight * part * (1 - part);
      values[k] += weight * (1 - part) * points[i].value;
      values[k + 1] += weight * part * points[i].value;
    }
  }
  for (std::size_t k = 1; k < count; ++k) {
    const double factor = beside[k - 1] / diagonal[k - 1];
    diagonal[k] -= factor * beside[k - 1];
    values[k] -= factor * values[k - 1];
  }
  Curve curve(count);
  double next = 0;
  for (std::size_t k = count; k-- > 0;) {
    next = (values[k] - beside[k] * next) / diagonal[k];
    curve[k] = {points[corners[k]].tick, static_cast<float>(std::clamp(next, min, max))};
  }
  return curve;
}

Tone simplify_tone(const Trace& trace, int ticks, double coarseness) {
  const auto add = [&](std::vector<Point>& points, std::size_t frame, double value,
                       double tolerance) {
    const int tick = std::min<int>(ticks, std::lround(trace.seconds[frame] * kTickRate));
    if (points.empty() || tick > points.back().tick) points.push_back({tick, value, tolerance});
  };
  std::vector<Point> points;
  for (std::size_t i = 0; i < trace.seconds.size(); ++i) {
    const double error = trace.errors_hz[i] / trace.freqs_hz[i] / std::numbers::ln2;
    add(points, i, std::log2(trace.freqs_hz[i]),
        std::sqrt(coarseness) * kPitchToleranceOctaves + 3 * error);
  }
  if (points.size() < 2) return {};
  Tone tone{simplify(points, 1, 15), {}};
  for (const Trace::Harmonic& harmonic : trace.harmonics) {
    points.clear();
    for (std::size_t i = 0; i < harmonic.amplitudes.size(); ++i) {
      const double db = std::max<double>(kSilentDb, 2 * decibels(harmonic.amplitudes[i] + 1e-30));
      // The fainter it is, the less its exact level matters.
      const double audible = coarseness * (0.5 + 0.04 * std::max(0.0, -db));
      const double noise = harmonic.snrs[i] > 0 ? 9 / std::sqrt(harmonic.snrs[i]) : 8;
      add(points, harmonic.first_frame + i, db, std::min(12.0, audible + noise));
    }
    if (points.size() < 2) continue;
    tone.harmonics.push_back({harmonic.number, static_cast<float>(harmonic.phase),
                              simplify(points, kSilentDb, kLoudestDb)});
  }
  return tone;
}

}  // namespace

std::vector<Trace> extract_tones(std::vector<float>& samples, double rate,
                                 const std::function<void()>& poll) {
  const std::vector<float> original = samples;
  std::vector<Trace> traces;
  const auto extract = [&](const Path& path, const TraceOptions& options) {
    poll();
    std::optional<Trace> trace = extract_tone(samples, rate, path, options);
    if (trace) traces.push_back(std::move(*trace));
    return trace.has_value();
  };
  const std::vector<double> all_edges = find_edges(original, rate, kLayers[1].low_hz, rate);
  for (const Path& path : find_pitches(original, rate)) {
    extract(path, {true, kHarmonicWindowSeconds, all_edges});
  }

  std::array<std::vector<double>, kLayers.size()> edges;
  for (std::size_t i = 0; i < kLayers.size(); ++i) {
    // Wider than the layer, since a narrow filter would blunt the edges that it is to find.
    edges[i] = find_edges(original, rate, kLayers[i].low_hz / 1.5,
                          std::max(800.0, kLayers[i].high_hz * 1.5));
  }
  const double seconds = samples.size() / rate;
  std::vector<int> partials(static_cast<std::size_t>(seconds / kSlotSeconds) + 2);
  for (const double window_seconds : kPartialWindowSeconds) {
    const int size = 1 << std::lround(std::log2(window_seconds * rate));
    const bool is_last = window_seconds == kPartialWindowSeconds.back();
    double allowed = kMaxPartialsAtOnce + kPathsPerSecond * seconds;
    for (const Path& path : find_peaks(samples, original, rate, size)) {
      const std::span slots(partials.begin() + std::lround(path.first_seconds / kSlotSeconds),
                            partials.begin() + std::lround(path.last_seconds() / kSlotSeconds) + 1);
      if (std::ranges::max(slots) >= kMaxPartialsAtOnce) continue;
      if (!is_last && wants_longer_window(path, size / rate)) continue;
      if (--allowed < 0) break;
      const auto layer = std::ranges::lower_bound(kLayers.begin(), kLayers.end() - 1,
                                                  median(path.freqs_hz), {}, &LayerShape::high_hz);
      if (!extract(path, {false, size / rate, edges[layer - kLayers.begin()]})) continue;
      for (int& count : slots) ++count;
    }
  }
  return traces;
}

std::vector<Tone> simplify_tones(std::span<const Trace> traces, int ticks, double coarseness) {
  std::vector<Tone> tones;
  for (const Trace& trace : traces) {
    Tone tone = simplify_tone(trace, ticks, coarseness);
    if (!tone.harmonics.empty()) tones.push_back(std::move(tone));
  }
  std::ranges::stable_sort(tones, {}, [](const Tone& tone) { return tone.pitch[0].tick; });
  return tones;
}

}  // namespace thrum::gesture
