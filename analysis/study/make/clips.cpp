#include "analysis/study/make/clips.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/recordings/takes.h"
#include "base/audio/levels.h"
#include "base/random.h"
#include "base/text.h"
#include "nodes/dsp/resampling/resample.h"

namespace thrum::study {
namespace {

constexpr double kEdgeSeconds = 0.005;       // the shortest fade at a cut
constexpr double kMinClipSeconds = 0.5;      // loudness is measured in blocks of 400 ms
constexpr float kOnsetLevel = 0.01F;         // against the hit's peak
constexpr double kResamplerPassband = 0.91;  // as a share of the lower Nyquist frequency

std::size_t frames_in(double seconds, double rate) { return std::llround(seconds * rate); }

Audio silence(const Design& design, double seconds) {
  return {design.rate,
          std::vector(design.channels, std::vector<float>(frames_in(seconds, design.rate)))};
}

// At the study's rate and channel count. `mono` is the mix to use where one is needed.
Audio conform(Audio audio, const std::vector<float>& mono, const Design& design) {
  if (design.channels != 2 || audio.channels.size() != 2)
    audio.channels.assign(design.channels, mono);
  if (audio.rate != design.rate) {
    for (auto& channel : audio.channels) channel = resample(channel, audio.rate, design.rate);
  }
  audio.rate = design.rate;
  return audio;
}

void fade(Audio& audio, double in_seconds, double out_seconds) {
  const auto ramp = [&](auto sample, double seconds) {
    const std::size_t frames = std::min(frames_in(seconds, audio.rate), audio.frames() / 2);
    for (std::size_t i = 0; i < frames; ++i, ++sample) {
      *sample *= static_cast<float>(0.5 - 0.5 * std::cos(std::numbers::pi * i / frames));
    }
  };
  for (std::vector<float>& channel : audio.channels) {
    ramp(channel.begin(), in_seconds);
    ramp(channel.rbegin(), out_seconds);
  }
}

void drop_front(Audio& audio, std::size_t frames) {
  frames = std::min(frames, audio.frames());
  if (frames == 0) return;
  for (auto& channel : audio.channels) channel.erase(channel.begin(), channel.begin() + frames);
  fade(audio, kEdgeSeconds / 2, 0);
}

// Takes start after more or less silence, which would make the rhythm of a sequence uneven.
void align_onset(Audio& hit) {
  const float level = kOnsetLevel * peak_of(hit);
  std::size_t onset = hit.frames();
  for (const std::vector<float>& channel : hit.channels) {
    const auto loud = std::ranges::find_if(channel, [&](float x) { return std::abs(x) >= level; });
    onset = std::min<std::size_t>(onset, loud - channel.begin());
  }
  const std::size_t lead = frames_in(kEdgeSeconds, hit.rate);
  if (onset > lead) return drop_front(hit, onset - lead);
  for (auto& channel : hit.channels) channel.insert(channel.begin(), lead - onset, 0.0F);
}

double energy(const Audio& audio, std::size_t from = 0) {
  double sum = 0;
  for (const std::vector<float>& channel : audio.channels) {
    for (std::size_t i = from; i < channel.size(); ++i) sum += 1.0 * channel[i] * channel[i];
  }
  return sum;
}

bool ends_loud(const Audio& audio) {
  const std::size_t tail = audio.frames() / 20;
  return 20 * energy(audio, audio.frames() - tail) > 0.1 * energy(audio);
}

void mix_into(Audio& sum, const Audio& part, std::size_t at, double gain) {
  set_length(sum, std::max(sum.frames(), at + part.frames()));
  for (std::size_t c = 0; c < sum.channels.size(); ++c) {
    for (std::size_t i = 0; i < part.frames(); ++i) {
      sum.channels[c][at + i] += static_cast<float>(gain * part.channels[c][i]);
    }
  }
}

void low_pass(Audio& audio, double edge_hz) {
  const double low_rate = 2 * edge_hz / kResamplerPassband;
  if (low_rate >= audio.rate) return;
  for (std::vector<float>& channel : audio.channels) {
    const std::size_t frames = channel.size();
    channel = resample(resample(channel, audio.rate, low_rate), low_rate, audio.rate);
    channel.resize(frames);
  }
}

// Which take each hit plays. Each round starts at the take where the last one stopped. A shuffle
// keeps the same takes, uses each once before any comes again, and plays none twice running.
std::vector<int> take_order(Sound::Order order, int hits, int takes, int round, Random random) {
  std::vector<int> chosen(hits);
  if (order == Sound::Order::kFirst) return chosen;
  for (int i = 0; i < hits; ++i) chosen[i] = (round * hits + i) % takes;
  if (order == Sound::Order::kListed) return chosen;
  for (int begin = 0; begin < hits; begin += takes) {
    const int count = std::min(takes, hits - begin);
    for (int i = count - 1; i > 0; --i)
      std::swap(chosen[begin + i], chosen[begin + random.below(i + 1)]);
  }
  for (int at = takes * ((hits - 1) / takes); at > 0; at -= takes) {
    if (takes > 2 && chosen[at - 1] == chosen[at]) std::swap(chosen[at - 1], chosen[at - 2]);
  }
  return takes == 2 && hits > 2 ? take_order(Sound::Order::kListed, hits, takes, round, random)
                                : chosen;
}

template <class Work>
auto with_sound_in_errors(const Sound& sound, const Group& group, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    throw Error(sound.where, fmt::format("'{}' of '{}': {}", sound.name, group.name, error.what()));
  }
}

std::vector<Audio> load_takes(const Design& design, const Sequence& sequence, const Sound& sound,
                              const Sources& sources) {
  const std::vector<Recording> recordings = sources.recordings(sound);
  Splitting splitting =
      recordings.size() == 1 && sequence.hits > 1 ? Splitting::kAuto : Splitting::kNever;
  if (sound.split) splitting = *sound.split ? Splitting::kAlways : Splitting::kNever;
  std::vector<Audio> takes;
  for (RecordedTake& take : gather_takes(recordings, splitting).takes) {
    takes.push_back(conform(std::move(take.audio), take.mono, design));
  }
  return takes;
}

}  // namespace

GroupClips::GroupClips(const Design& design, const Group& group, const Sources& sources)
    : design_(design), group_(group), sources_(sources) {
  for (const Sound& sound : group.sounds) {
    loaded_.push_back(with_sound_in_errors(sound, group, [&] {
      return sound.plays_recording()
                 ? Source{load_takes(design, group.sequence, sound, sources), {}}
                 : Source{{}, sources.patch(sound, group.sequence)};
    }));
    const std::size_t takes = loaded_.back().takes.size();
    const std::size_t hits = group.sequence.hits;
    if (takes > 0 && takes < hits && sound.order != Sound::Order::kFirst) {
      sources.warn(fmt::format("'{}' has {} for the {} hits of '{}', so takes repeat",
                               sound.recording, plural(takes, "take"), hits, group.name));
    }
  }
}

// MUSHRA's low-pass anchor must play the reference's takes in the reference's order.
std::uint64_t GroupClips::seed_of(const Sound& sound, int round) const {
  std::string name = sound.name;
  for (const Sound& other : group_.sounds) {
    if (sound.role == Role::kAnchor && sound.lowpass_hz && other.role == Role::kReference)
      name = other.name;
  }
  return derive_seed(derive_seed(derive_seed(design_.seed, group_.name), name), round);
}

Audio GroupClips::hit_sequence(std::size_t index, int round) const {
  const Sound& sound = group_.sounds[index];
  const Source& source = loaded_[index];
  const Sequence& sequence = group_.sequence;
  const std::uint64_t seed = seed_of(sound, round);
  const int takes = source.render_patch ? sequence.hits : static_cast<int>(source.takes.size());
  const std::vector<int> order = take_order(sound.order, sequence.hits, takes, round, Random(seed));
  // All sounds of the group get the same timing.
  Random timing(derive_seed(derive_seed(design_.seed, group_.name), round));
  Audio sum = silence(design_, 0);
  for (int i = 0; i < sequence.hits; ++i) {
    Audio hit = source.render_patch ? source.render_patch(derive_seed(seed, order[i]), {})
                                    : source.takes[order[i]];
    if (source.render_patch) hit = conform(hit, hit.mono(), design_);
    drop_front(hit, frames_in(sound.start_seconds, hit.rate));
    align_onset(hit);
    fade(hit, 0, kEdgeSeconds);
    const double seconds =
        i * sequence.interval_seconds + sequence.jitter_seconds * (1 + timing.bipolar());
    const double gain = sequence.equal_hits ? 1 / std::sqrt(energy(hit) + 1e-30) : 1;
    mix_into(sum, hit, frames_in(seconds, design_.rate), gain);
  }
  return sum;
}

// Each round takes the next file; once those are used up, the next excerpt of each.
Audio GroupClips::excerpt(std::size_t index, int round, std::optional<double> seconds) const {
  const Sound& sound = group_.sounds[index];
  const Source& source = loaded_[index];
  if (sound.order == Sound::Order::kFirst) round = 0;
  double start_seconds = sound.start_seconds;
  Audio audio;
  if (source.render_patch) {
    audio = source.render_patch(seed_of(sound, round),
                                seconds ? std::optional(*seconds + start_seconds) : seconds);
    audio = conform(audio, audio.mono(), design_);
  } else {
    audio = source.takes[round % source.takes.size()];
    const int excerpts =
        seconds ? static_cast<int>((audio.seconds() - start_seconds) / *seconds) : 0;
    if (excerpts > 1)
      start_seconds += *seconds * static_cast<int>(round / source.takes.size() % excerpts);
  }
  drop_front(audio, frames_in(start_seconds, audio.rate));
  if (seconds && audio.seconds() < 0.95 * *seconds && ends_loud(audio)) {
    sources_.warn(fmt::format(
        "'{}' of '{}' breaks off after {:.1f} of {:.1f} s, so listeners can recognise it",
        sound.name, group_.name, audio.seconds(), *seconds));
  }
  return audio;
}

Audio GroupClips::clip(std::size_t index, int round, std::optional<double> seconds) const {
  const Sound& sound = group_.sounds[index];
  return with_sound_in_errors(sound, group_, [&] {
    Audio audio =
        group_.sequence.hits > 1 ? hit_sequence(index, round) : excerpt(index, round, seconds);
    if (seconds) set_length(audio, std::min(audio.frames(), frames_in(*seconds, audio.rate)));
    if (audio.seconds() > kMaxClipSeconds) {
      throw Error(fmt::format("it lasts over {} s; give the group a 'duration'", kMaxClipSeconds));
    }
    const double fade_seconds = group_.sequence.fade_seconds;
    fade(audio, fade_seconds, std::max(fade_seconds, 2 * kEdgeSeconds));
    if (sound.lowpass_hz) low_pass(audio, *sound.lowpass_hz);
    if (!(peak_of(audio) > 1e-9)) throw Error("the clip is silent");
    return audio;
  });
}

std::vector<Audio> GroupClips::render(int round) const {
  const std::optional<double> given = group_.sequence.duration_seconds;
  std::vector<Audio> clips(loaded_.size());
  double longest = 0;
  // Recordings go first, since without a duration they set how long patches play.
  for (const bool patches : {false, true}) {
    const bool follow = !given && longest > 0 && group_.sequence.hits == 1;
    const std::optional<double> seconds = follow ? longest : given;
    for (std::size_t i = 0; i < clips.size(); ++i) {
      if (group_.sounds[i].plays_recording() == patches) continue;
      clips[i] = clip(i, round, seconds);
      longest = std::max(longest, clips[i].seconds());
    }
  }
  const double seconds = std::max(given.value_or(longest), kMinClipSeconds);
  for (Audio& audio : clips) set_length(audio, frames_in(seconds, design_.rate));
  return clips;
}

Audio noise_burst(const Design& design, std::uint64_t seed) {
  Audio burst = silence(design, kMinClipSeconds);
  Random random(seed);
  for (std::vector<float>& channel : burst.channels) {
    for (float& sample : channel) sample = static_cast<float>(random.bipolar());
  }
  fade(burst, kEdgeSeconds, kEdgeSeconds);
  return burst;
}

Audio level_tones(const Design& design) {
  Audio sum = silence(design, 0);
  double seconds = 0;
  for (const double freq_hz : {392.0, 494.0, 587.0, 784.0}) {
    Audio tone = silence(design, 1.2);
    for (std::vector<float>& channel : tone.channels) {
      for (std::size_t i = 0; i < channel.size(); ++i) {
        channel[i] = static_cast<float>(std::sin(2 * std::numbers::pi * freq_hz * i / design.rate));
      }
    }
    fade(tone, 0.05, 0.6);
    mix_into(sum, tone, frames_in(seconds, design.rate), 1);
    seconds += 0.45;
  }
  return sum;
}

void set_length(Audio& audio, std::size_t frames) {
  for (std::vector<float>& channel : audio.channels) channel.resize(frames);
}

}  // namespace thrum::study
