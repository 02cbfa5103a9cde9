// Each part is shifted to lie about 0, and scaled so that a clear difference is about 1.
#include "analysis/measure/embedding.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "analysis/measure/bark.h"
#include "analysis/measure/series.h"
#include "analysis/measure/sound_windows.h"
#include "nodes/dsp/core/stft.h"

namespace thrum {
namespace {

using Series = std::vector<double>;

constexpr double kLongFrameSeconds = 0.064;
constexpr double kShortFrameSeconds = 0.008;
// As a ratio of power. What lies under it, such as a recording's hiss, makes no difference.
constexpr double kFloor = 1e-6;

constexpr double kLowestHz = 20;
constexpr std::array kWideEdgesHz{kLowestHz, 400.0, 1080.0, 2320.0, 5300.0, 15500.0};
constexpr std::size_t kWideBands = kWideEdgesHz.size() - 1;
// Envelopes are smoothed over 8, 32, 128 and 512 ms; these are in frames, to either side.
constexpr std::array kSmoothingRadii{1, 4, 16, 64};
constexpr double kCompression = 0.15;  // of power, so 0.3 of amplitude

double dot(const Series& x, const Series& y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
}

Series smoothed(const Series& x, int radius) {
  Series totals(x.size() + 1);
  std::partial_sum(x.begin(), x.end(), totals.begin() + 1);
  Series means(x.size());
  for (int i = 0; i < std::ssize(x); ++i) {
    const int begin = std::max(0, i - radius);
    const int end = std::min<int>(x.size(), i + radius + 1);
    means[i] = (totals[end] - totals[begin]) / (end - begin);
  }
  return means;
}

// Power spectra at one resolution. Frames last the same time at every rate.
class Frames {
 public:
  Frames(double seconds, double rate)
      : size_(2 * std::max(1L, std::lround(seconds * rate / 2))),
        count_(std::lround(2 * kWindowSeconds / seconds)),
        rate_(rate),
        stft_(size_) {}

  std::size_t count() const { return count_; }

  std::span<const float> power(std::span<const float> x, std::size_t begin, std::size_t frame) {
    return stft_.power_at(x, begin + std::lround(frame * kWindowSeconds * rate_ / count_));
  }

  // The bins from one frequency up to another; none above half the rate.
  template <class Value>
  std::span<const Value> band(std::span<const Value> bins, double low_hz, double high_hz) const {
    const auto bin = [&](double hz) {
      return std::min<std::size_t>(bins.size(), std::lround(hz * size_ / rate_));
    };
    return bins.subspan(bin(low_hz), bin(high_hz) - bin(low_hz));
  }

 private:
  std::size_t size_;
  std::size_t count_;
  double rate_;
  Stft stft_;
};

class Embedder {
 public:
  Embedder(std::span<const float> samples, double rate)
      : samples_(samples), long_(kLongFrameSeconds, rate), short_(kShortFrameSeconds, rate) {
    for (int band = 0; band <= kBarkBands; ++band) {
      bark_edges_hz_[band] = std::max(kLowestHz, bark_to_hz(band));
    }
  }

  // `level_db` is against the sound's loudest window.
  void add_window(std::size_t begin, double level_db, Series& out) {
    add_spectrum(begin, out);
    Series below;
    for (const Series& power : wide_powers(begin)) {
      Series envelope = power;
      for (double& value : envelope) value = std::pow(value, kCompression);
      add_duty_cycle(power, out);
      add_modulation(envelope, out);
      Series steps = differences_of(envelope);
      add_asymmetry(steps, out);
      if (!below.empty()) out.push_back(4 * (correlation(below, steps) - 0.3));
      below = std::move(steps);
    }
    out.push_back(level_db / 6);
  }

 private:
  // Each Bark band's share of the energy, then how tonal each wide band is.
  void add_spectrum(std::size_t begin, Series& out) {
    Series power;
    std::array<double, kWideBands> arithmetic{};
    std::array<double, kWideBands> geometric{};
    for (std::size_t frame = 0; frame < long_.count(); ++frame) {
      const std::span<const float> bins = long_.power(samples_, begin, frame);
      power.resize(bins.size());
      for (std::size_t k = 0; k < bins.size(); ++k) power[k] += bins[k];
      for (std::size_t band = 0; band < kWideBands; ++band) {
        const auto part = long_.band(bins, kWideEdgesHz[band], kWideEdgesHz[band + 1]);
        if (part.empty()) continue;
        double logs = 0;
        for (const float bin : part) logs += std::log(bin + 1e-30F);
        arithmetic[band] += std::accumulate(part.begin(), part.end(), 0.0);
        geometric[band] += part.size() * std::exp(logs / part.size());
      }
    }
    const double total = sum(power) + 1e-30;
    for (int band = 0; band < kBarkBands; ++band) {
      const auto part = long_.band<double>(power, bark_edges_hz_[band], bark_edges_hz_[band + 1]);
      out.push_back((decibels(sum(part) / total + kFloor) + 25) / 10);
    }
    for (std::size_t band = 0; band < kWideBands; ++band) {
      const double floor = kFloor * total;
      const double tonality_db = decibels((arithmetic[band] + floor) / (geometric[band] + floor));
      out.push_back(2 * std::log((tonality_db + 1) / 6));
    }
  }

  std::array<Series, kWideBands> wide_powers(std::size_t begin) {
    std::array<Series, kWideBands> powers;
    double loudest = 1e-30;
    for (std::size_t frame = 0; frame < short_.count(); ++frame) {
      const std::span<const float> bins = short_.power(samples_, begin, frame);
      for (std::size_t band = 0; band < kWideBands; ++band) {
        const auto part = short_.band(bins, kWideEdgesHz[band], kWideEdgesHz[band + 1]);
        powers[band].push_back(std::accumulate(part.begin(), part.end(), 0.0));
        loudest = std::max(loudest, powers[band].back());
      }
    }
    for (Series& power : powers) {
      for (double& value : power) value = value / loudest + kFloor;
    }
    return powers;
  }

  // The share of the window that the energy would fill at an even level.
  static void add_duty_cycle(const Series& power, Series& out) {
    out.push_back(std::log(sum(power) * sum(power) / dot(power, power) / power.size()) + 1.5);
  }

  // What each smoothing takes from the envelope, against the envelope's own power.
  static void add_modulation(const Series& envelope, Series& out) {
    Series finer = envelope;
    for (const int radius : kSmoothingRadii) {
      Series coarser = smoothed(envelope, radius);
      for (std::size_t i = 0; i < finer.size(); ++i) finer[i] -= coarser[i];
      out.push_back((decibels(dot(finer, finer) / dot(envelope, envelope) + 1e-4) + 22) / 4);
      finer = std::move(coarser);
    }
  }

  // The envelope's change over one frame's length, which is two hops.
  static Series differences_of(const Series& envelope) {
    Series steps(envelope.size() - 2);
    for (std::size_t i = 0; i < steps.size(); ++i) steps[i] = envelope[i + 2] - envelope[i];
    return steps;
  }

  // Added to denominators, so that a band at the noise floor shows no asymmetry or correlation.
  static constexpr double kStepEnergyFloor = 1e-3;

  // Positive where rises are sharper than falls.
  static void add_asymmetry(const Series& steps, Series& out) {
    double signed_squares = 0;
    for (const double step : steps) signed_squares += step * std::abs(step);
    out.push_back(3 * (signed_squares / (dot(steps, steps) + kStepEnergyFloor) - 0.3));
  }

  static double correlation(const Series& x, const Series& y) {
    return dot(x, y) / std::sqrt((dot(x, x) + kStepEnergyFloor) * (dot(y, y) + kStepEnergyFloor));
  }

  std::span<const float> samples_;
  Frames long_;
  Frames short_;
  std::array<double, kBarkBands + 1> bark_edges_hz_{};
};

}  // namespace

Vectors embed(std::span<const float> samples, double rate, const std::function<void()>& poll) {
  Vectors vectors{kEmbeddingDimensions};
  const SoundWindows sound = find_windows(samples, rate);
  if (sound.windows.empty()) return vectors;
  Embedder embedder(sound.samples, rate);
  for (const SoundWindows::Window& window : sound.windows) {
    if (poll) poll();
    embedder.add_window(window.begin, window.level_db, vectors.values);
  }
  return vectors;
}

}  // namespace thrum
