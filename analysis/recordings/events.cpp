// Onsets follow Masri and Bateman, as the paper does: a jump in the high-frequency content, which
// counts for more when it outruns the jump in energy. Each frame is held against the highest of
// those just before it, so that the ripple of a low or beating ring is no jump. A stroke on what
// still rings loudly may show in neither, and is found by the error of a linear predictor.
#include "analysis/recordings/events.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "analysis/measure/series.h"
#include "base/audio/levels.h"
#include "nodes/dsp/core/stft.h"

namespace thrum {
namespace {

constexpr double kHopSeconds = 0.003;
// In hops.
constexpr int kWindow = 4;
constexpr int kMemory = 16;
constexpr int kAttack = 10;
constexpr int kRing = 66;
constexpr int kLongestBounce = 333;
// As ratios of energy. An event ends this far under the loudest one, or at twice the background.
constexpr double kDeepestEnd = 1e-7;
constexpr double kShallowestEnd = 1e-3;    // under its own peak, however loud the background
constexpr double kBackgroundShare = 0.05;  // of the frames, which are quieter than the background

constexpr double kSlightRise = 1.25;

constexpr double kLeadSeconds = 0.002;
constexpr double kFadeInSeconds = 0.001;
constexpr double kFadeOutSeconds = 0.005;

// One value for each hop.
class Envelope {
 public:
  explicit Envelope(std::vector<double> values) : values_(std::move(values)) {
    background_ = quantile(values_, kBackgroundShare);
    loudest_ = highest(0, size());
  }

  int size() const { return static_cast<int>(values_.size()); }
  double background() const { return background_; }
  double loudest() const { return loudest_; }

  // What came before the recording is taken to be its background.
  double highest(int begin, int end) const {
    double most = begin < 0 ? background_ : 0;
    for (int i = std::max(begin, 0); i < std::min(end, size()); ++i) {
      most = std::max(most, values_[i]);
    }
    return most;
  }

  double rise_at(int at) const {
    return values_[at] / std::max(highest(at - kMemory, at - kWindow + 1), kDeepestEnd * loudest_);
  }

 private:
  std::vector<double> values_;
  double background_ = 0;
  double loudest_ = 0;
};

struct Envelopes {
  Envelope energy;
  Envelope high_content;
  Envelope prediction_error;
};

// The power, in each hop, of what an adaptive linear predictor (normalised LMS) fails to predict.
// Ringing is predictable, and a new strike is not.
std::vector<double> hop_prediction_errors(std::span<const float> x, std::size_t hop) {
  constexpr std::size_t kOrder = 24;
  constexpr double kStep = 0.5;
  std::array<double, kOrder> weights{};
  std::vector<double> powers((x.size() + hop - 1) / hop);
  for (std::size_t n = kOrder; n < x.size(); ++n) {
    const float* past = &x[n - kOrder];
    double miss = x[n];
    double energy = 1e-12;
    for (std::size_t k = 0; k < kOrder; ++k) {
      miss -= weights[k] * past[k];
      energy += past[k] * past[k];
    }
    const double step = kStep * miss / (energy + x[n] * x[n]);
    for (std::size_t k = 0; k < kOrder; ++k) weights[k] += step * past[k];
    powers[n / hop] += miss * miss / hop;
  }
  return powers;
}

Envelopes envelopes(std::span<const float> samples, std::size_t hop) {
  Stft stft(kWindow * hop);
  std::vector<double> energy;
  std::vector<double> high_content;
  for (std::size_t centre = 0; centre < samples.size(); centre += hop) {
    const std::span<const float> power = stft.power_at(samples, centre);
    energy.push_back(0);
    high_content.push_back(0);
    for (std::size_t k = 1; k < power.size(); ++k) {
      energy.back() += power[k];
      high_content.back() += 1.0 * k * power[k];
    }
  }
  return {Envelope(std::move(energy)), Envelope(std::move(high_content)),
          Envelope(hop_prediction_errors(samples, hop))};
}

std::vector<int> onsets(const Envelopes& levels, const SplitOptions& options) {
  const int gap = std::max(kWindow, static_cast<int>(options.min_gap_seconds / kHopSeconds));
  const double weakest = options.floor * options.floor * levels.energy.loudest();
  std::vector<int> found;
  const double rise = options.rise * options.rise;
  bool rising = false;
  bool was_quiet = false;  // quiet since the last onset
  for (int at = 0; at < levels.energy.size(); ++at) {
    const double energy_rise = levels.energy.rise_at(at);
    const double high_rise = levels.high_content.rise_at(at);
    const bool rises_sharply = energy_rise > 1 &&
                               high_rise * std::max(1.0, high_rise / energy_rise) > rise &&
                               levels.energy.highest(at, at + kAttack) >= weakest;
    was_quiet = was_quiet || levels.energy.highest(at - kMemory, at) < weakest / rise;
    // A soft attack, such as a step in grass, never jumps.
    const bool emerges = was_quiet && levels.energy.highest(at, at + 1) >= weakest;
    // A tick or a rattle raises the prediction error too, but it comes early or leaves the ring no
    // louder.
    const bool struck_again =
        at > (found.empty() ? 0 : found.back()) + kLongestBounce &&
        levels.prediction_error.rise_at(at) > rise &&
        levels.energy.highest(at, at + kRing) >
            std::max(weakest, kSlightRise * levels.energy.highest(at - kRing, at - kWindow + 1));
    if (emerges || struck_again || (rises_sharply && !rising)) {
      if (found.empty() || at >= found.back() + gap) found.push_back(at);
      was_quiet = false;
    }
    rising = rises_sharply;
  }
  return found;
}

float peak_in(std::span<const float> samples, std::ptrdiff_t begin, std::ptrdiff_t end) {
  begin = std::max<std::ptrdiff_t>(begin, 0);
  end = std::min(end, std::ssize(samples));
  return begin < end ? peak_of(samples.subspan(begin, end - begin)) : 0;
}

// The first sample of the attack that stands above what came before.
std::ptrdiff_t first_sample(std::span<const float> samples, int onset, std::ptrdiff_t hop) {
  const std::ptrdiff_t begin = std::max(0, onset - kWindow) * hop;
  const std::ptrdiff_t end = std::min((onset + kAttack) * hop, std::ssize(samples));
  const float level = std::max(1.5F * peak_in(samples, begin - kAttack * hop, begin),
                               0.03F * peak_in(samples, begin, end));
  for (std::ptrdiff_t n = begin; n < end; ++n) {
    if (std::abs(samples[n]) > level) return n;
  }
  return std::max(0, onset - kWindow / 2) * hop;
}

// The first hop after the event's peak from which the short-time energy stays under the threshold.
int offset(const Envelope& energy, int onset, int next_onset) {
  const double peak = energy.highest(onset, next_onset);
  const double threshold = std::min(
      std::max(kDeepestEnd * energy.loudest(), 2 * energy.background()), kShallowestEnd * peak);
  int at = onset;
  while (energy.highest(at, at + 1) < peak) ++at;
  while (at < next_onset && energy.highest(at, at + kAttack) >= threshold) ++at;
  return at + kWindow / 2;
}

}  // namespace

std::vector<SoundEvent> find_events(const Recording& recording, const SplitOptions& options) {
  const MonoSound sound = to_mono(recording);
  const std::vector<float> samples = sound.without_offset();
  const std::ptrdiff_t hop = std::lround(kHopSeconds * sound.rate);
  const Envelopes levels = envelopes(samples, hop);
  const auto frame = [&](double sample) {
    const double place = std::max(0.0, sample * recording.audio.rate / sound.rate);
    return std::min(static_cast<std::size_t>(place), recording.audio.frames());
  };

  const std::vector<int> starts = onsets(levels, options);
  std::vector<SoundEvent> events;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    const int next = i + 1 < starts.size() ? starts[i + 1] : levels.energy.size();
    const SoundEvent event{frame(first_sample(samples, starts[i], hop) - kLeadSeconds * sound.rate),
                           frame(offset(levels.energy, starts[i], next) * hop)};
    if (!events.empty()) events.back().end = std::min(events.back().end, event.begin);
    events.push_back(event);
  }
  std::erase_if(events, [](const SoundEvent& event) { return event.end <= event.begin; });
  return events;
}

// The mean, in dB, of the power of the samples and that of their slope at 1 kHz.
double event_level_db(std::span<const float> samples, double rate) {
  const auto size = static_cast<std::size_t>(0.02 * rate);
  const double slope_gain = rate / (2 * std::numbers::pi * 1000);
  double most = 1e-10;
  for (std::size_t at = 0; at < samples.size(); at += size / 4) {
    const auto part = samples.subspan(at, std::min(size, samples.size() - at));
    double slopes = 0;
    for (std::size_t n = 1; n < part.size(); ++n) slopes += std::pow(part[n] - part[n - 1], 2);
    most = std::max(most, slope_gain * std::sqrt(energy_of(part) * slopes) / size);
  }
  return decibels(most);
}

Audio cut_event(const Audio& audio, SoundEvent event) {
  Audio cut{audio.rate, {}};
  const std::size_t frames = event.end - event.begin;
  const double fade_in = event.begin > 0 ? kFadeInSeconds * audio.rate : 1;
  const double fade_out = std::min(kFadeOutSeconds * audio.rate, frames / 4.0);
  for (const std::vector<float>& channel : audio.channels) {
    std::vector<float>& samples = cut.channels.emplace_back(frames);
    for (std::size_t n = 0; n < frames; ++n) {
      const double gain = std::min({1.0, (n + 1) / fade_in, (frames - n) / fade_out});
      samples[n] = channel[event.begin + n] * gain;
    }
  }
  return cut;
}

}  // namespace thrum
