#include "analysis/recordings/recordings.h"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/measure/series.h"
#include "analysis/recordings/repair.h"
#include "base/error.h"
#include "base/limits.h"
#include "nodes/dsp/resampling/resample.h"

namespace thrum {
namespace {

// Just above the dither of a silent 16-bit file.
constexpr float kSilentPeak = 1e-4F;
// Channels whose mean keeps less than this share of their energy are out of phase.
constexpr double kCancelledShare = 0.05;

double variance(const std::vector<float>& x) {
  double sum = 0;
  double squares = 0;
  for (const double sample : x) {
    sum += sample;
    squares += sample * sample;
  }
  return (squares - sum * sum / x.size()) / x.size();
}

float peak_about(const std::vector<float>& x, float centre) {
  const auto [low, high] = std::ranges::minmax(x);
  return std::max(high - centre, centre - low);
}

MonoSound mix_down(const Audio& audio) {
  MonoSound sound{.rate = audio.rate, .samples = audio.mono(), .notes = {}};
  const auto loudest = std::ranges::max_element(audio.channels, {}, variance);
  if (audio.channels.size() > 1 &&
      variance(sound.samples) * audio.channels.size() < 2 * kCancelledShare * variance(*loudest)) {
    sound.samples = *loudest;
    sound.notes.push_back(fmt::format("the channels cancel when mixed, so channel {} is used alone",
                                      loudest - audio.channels.begin() + 1));
  }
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
