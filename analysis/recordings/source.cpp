#include "analysis/recordings/source.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numbers>

#include "analysis/measure/series.h"
#include "base/audio/levels.h"
#include "base/error.h"
#include "graph/node/signal.h"
#include "nodes/dsp/resampling/resample.h"

namespace thrum::texture {
namespace {

constexpr double kLongestSeconds = 120;
constexpr double kJoinSeconds = 0.02;
constexpr float kSilence = 1e-3F;  // of the peak

using Samples = std::vector<float>;

struct Part {
  std::size_t begin;
  std::size_t size;
};

Part sounding_part(const MonoSound& sound) {
  const Samples x = sound.without_offset();
  const auto sounds = [level = kSilence * peak_of(x)](float sample) {
    return std::abs(sample) > level;
  };
  const std::size_t begin = std::find_if(x.begin(), x.end(), sounds) - x.begin();
  return {begin, (x.rend() - std::find_if(x.rbegin(), x.rend(), sounds)) - begin};
}

void append(Samples& whole, Samples part, double rate) {
  const double offset = mean(part);
  for (float& sample : part) sample -= offset;
  const auto overlap =
      std::min({static_cast<std::size_t>(kJoinSeconds * rate), whole.size() / 2, part.size() / 2});
  for (std::size_t i = 0; i < overlap; ++i) {
    const double angle = std::numbers::pi / 2 * (i + 0.5) / overlap;
    float& sample = whole[whole.size() - overlap + i];
    sample = sample * std::cos(angle) + part[i] * std::sin(angle);
  }
  whole.insert(whole.end(), part.begin() + overlap, part.end());
}

}  // namespace

Source join_recordings(std::span<const Recording> recordings, double min_seconds) {
  if (recordings.empty()) throw Error("there is no recording to fit");
  Source source;
  source.name = std::filesystem::path(recordings[0].path).filename().string();
  std::vector<MonoSound> sounds;
  std::vector<Part> extents;
  bool stereo = true;
  double seconds = 0;
  for (const Recording& recording : recordings) {
    const MonoSound& sound = sounds.emplace_back(to_mono(recording));
    seconds += extents.emplace_back(sounding_part(sound)).size / sound.rate;
    stereo = stereo && recording.audio.channels.size() == 2 && !sound.has_dead_channel &&
             sound.rate == recording.audio.rate && peak_of(recording.audio) <= kLoudestPeak;
    source.audio.rate = std::clamp(sound.rate, source.audio.rate, kReferenceRate);
    for (const std::string& note : sound.notes)
      source.notes.push_back(recording.path + ": " + note);
  }
  const double share = std::min(1.0, kLongestSeconds / seconds);
  if (share < 1) {
    source.notes.push_back(
        fmt::format("the sound lasts {:.0f} s, and only the middle {:.0f} s are used", seconds,
                    kLongestSeconds));
  }
  source.audio.channels.resize(stereo ? 2 : 1);
  for (std::size_t i = 0; i < sounds.size(); ++i) {
    const std::size_t size = std::ceil(extents[i].size * share);
    const std::size_t begin = extents[i].begin + (extents[i].size - size) / 2;
    for (std::size_t channel = 0; channel < source.audio.channels.size(); ++channel) {
      const std::span<const float> x =
          stereo ? recordings[i].audio.channels[channel] : sounds[i].samples;
      append(source.audio.channels[channel],
             resample(x.subspan(begin, size), sounds[i].rate, source.audio.rate),
             source.audio.rate);
    }
  }
  if (source.audio.seconds() < min_seconds) {
    throw Error(
        fmt::format("'{}' holds {:.2g} s of sound, and a texture needs at least {} s; for a single "
                    "hit, use 'fit modal' or 'fit gesture'",
                    recordings[0].path, source.audio.seconds(), min_seconds));
  }
  source.mono = to_mono({recordings[0].path, source.audio}).samples;
  return source;
}

}  // namespace thrum::texture
