#include "analysis/recordings/recordings.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "analysis/measure/series.h"
#include "base/error.h"
#include "base/limits.h"
#include "nodes/dsp/core/stft.h"
#include "nodes/dsp/resampling/resample.h"

namespace thrum {
namespace {

// As ratios of power. A channel this far under the loudest is dead.
constexpr double kDeadShare = 1e-3;
// Unrelated channels lose half their power in their mean. A band that loses more than this cancels;
// so does a partial, which is no matter of chance, from less.
constexpr double kCancelledBand = 5;
constexpr double kCancelledPartial = 1.8;
constexpr double kAudibleShare = 1e-3;  // of the strongest bin
constexpr double kProminence = 30;
constexpr std::size_t kBandBins = 32;

float peak_about(const std::vector<float>& x, float centre) {
  const auto [low, high] = std::ranges::minmax(x);
  return std::max(high - centre, centre - low);
}

// Over at most a few hundred frames, evenly spread.
std::vector<double> long_term_spectrum(std::span<const float> x, double rate) {
  const std::size_t size = std::bit_ceil<std::size_t>(0.08 * rate);
  Stft stft(size);
  std::vector<double> total(size / 2 + 1);
  for (std::size_t at = 0; at < x.size(); at += std::max(size / 2, x.size() / 500)) {
    std::ranges::transform(total, stft.power_at(x, at), total.begin(), std::plus());
  }
  return total;
}

// How much of `wanted` a mix has lost where it matters, in loudness; 0 if nothing has cancelled.
double cancelled_in(std::span<const double> mix, std::span<const double> wanted) {
  const double audible = kAudibleShare * std::ranges::max(wanted.subspan(2));
  double loss = 0;
  for (std::size_t at = 2; at + kBandBins <= mix.size(); at += kBandBins / 2) {
    const auto band = wanted.subspan(at, kBandBins);
    const auto top = std::ranges::max_element(band);
    if (*top < audible) continue;
    const bool is_partial = *top > kProminence * median(band);
    const double ratio = is_partial ? *top / (mix[at + (top - band.begin())] + 1e-30)
                                    : sum(band) / (sum(mix.subspan(at, kBandBins)) + 1e-30);
    if (ratio > (is_partial ? kCancelledPartial : kCancelledBand)) {
      loss += std::pow(sum(band), 0.3) * (1 - std::pow(ratio, -0.3));
    }
  }
  return loss;
}

MonoSound mix_down(const Audio& audio) {
  MonoSound sound{.rate = audio.rate, .samples = audio.mono(), .notes = {}};
  if (audio.channels.size() == 1) return sound;
  std::vector<std::vector<double>> spectra;
  std::vector<double> powers;
  powers.reserve(audio.channels.size());
  for (const std::vector<float>& channel : audio.channels) {
    powers.push_back(
        sum(std::span(spectra.emplace_back(long_term_spectrum(channel, audio.rate))).subspan(2)));
  }
  const double dead = kDeadShare * std::ranges::max(powers);
  Audio live{audio.rate, {}};
  std::vector<double> wanted(spectra[0].size());
  const auto count = std::ranges::count_if(powers, [&](double power) { return power >= dead; });
  for (std::size_t c = 0; c < spectra.size(); ++c) {
    if (powers[c] < dead) {
      sound.notes.push_back(fmt::format("channel {} is dead, and is not used", c + 1));
      continue;
    }
    live.channels.push_back(audio.channels[c]);
    for (std::size_t bin = 0; bin < wanted.size(); ++bin) wanted[bin] += spectra[c][bin] / count;
  }
  sound.samples = live.mono();
  sound.has_dead_channel = !sound.notes.empty();
  // The mean holds more of the scene, so a channel must do clearly better.
  std::vector<std::pair<double, double>> losses;  // and then the louder channel
  losses.reserve(spectra.size());
  for (std::size_t c = 0; c < spectra.size(); ++c) {
    losses.emplace_back(powers[c] < dead ? INFINITY : cancelled_in(spectra[c], wanted), -powers[c]);
  }
  const std::size_t chosen = std::ranges::min_element(losses) - losses.begin();
  if (cancelled_in(long_term_spectrum(sound.samples, audio.rate), wanted) <=
      2 * losses[chosen].first)
    return sound;
  sound.samples = audio.channels[chosen];
  sound.notes.push_back(
      fmt::format("the channels cancel when mixed, so channel {} is used alone", chosen + 1));
  return sound;
}

}  // namespace

std::vector<float> MonoSound::without_offset() const {
  std::vector<float> centred = samples;
  for (float& sample : centred) sample -= offset;
  return centred;
}

MonoSound to_mono(const Recording& recording) {
  const auto silent = [&] { return Error(fmt::format("'{}' is silent", recording.path)); };
  if (recording.audio.frames() == 0) throw silent();
  MonoSound sound = mix_down(recording.audio);
  if (peak_about(sound.samples, median(sound.samples)) < kSilentPeak) throw silent();
  if (const float peak = peak_about(sound.samples, 0); peak > kLoudestPeak) {
    for (float& sample : sound.samples) sample /= peak;
    sound.notes.emplace_back("it is far above full scale, and was turned down to it");
  }
  if (const double rate = std::clamp(sound.rate, kMinRate, kMaxRate); rate != sound.rate) {
    sound.samples = resample(sound.samples, sound.rate, rate);
    sound.rate = rate;
    sound.notes.push_back(fmt::format("it was resampled to {:.0f} Hz", rate));
  }
  sound.offset = median(sound.samples);
  return sound;
}

}  // namespace thrum
