#include "nodes/common/playback.h"

#include <algorithm>
#include <cmath>

#include "base/limits.h"
#include "nodes/dsp/core/mix.h"

namespace thrum {
namespace {

constexpr Range kRates{1.0 / 256, 64};
constexpr double kMaxRateSpread = 0.9;
constexpr double kStealSeconds = 0.01;
// Extra voices, in which stolen hits fade out.
constexpr int kSpareHits = 32;

Position to_step(double rate) {
  // Steps are multiples of 64, which every level of a pyramid can halve exactly.
  return static_cast<Position>(std::clamp(rate, kRates.min, kRates.max) * kOneFrame / 64) * 64;
}

double max_playback_rate(const Setup& setup) {
  const auto max_of = [&](int param, double limit) {
    return setup.moves(param) ? limit : setup.number(param);
  };
  const double spread = max_of(Playback::kRateSpread, kMaxRateSpread);
  return std::min(max_of(Playback::kRate, kRates.max) * (1 + spread), kRates.max);
}

// Where the run of equal values that starts at `begin` ends.
int end_of_run(const Signal& signal, int begin, int end) {
  if (signal.constant()) return end;
  int frame = begin + 1;
  while (frame < end && signal[frame] == signal[begin]) ++frame;
  return frame;
}

}  // namespace

ParamList Playback::params(Param file, int default_voices) {
  return {
      {kFile, std::move(file).required()},
      {kTrigger,
       Param::trigger("trigger", "Starts a hit, whose level is the velocity.").or_at_start()},
      {kRate, Param::signal("rate", Unit::kRatio, 1, kRates,
                            "Speed and pitch. Only the newest hit follows it as it moves.")},
      {kGain,
       Param::signal("gain", Unit::kGain, 1, {-1000, 1000},
                     "Level. Only the newest hit follows it; to fade them all, scale the output.")},
      {kRateSpread,
       Param::signal("rate_spread", Unit::kNone, 0, {0, kMaxRateSpread},
                     "Each hit draws its rate uniformly within plus or minus this fraction.")},
      {kGainSpread,
       Param::signal("gain_spread", Unit::kNone, 0, {0, 1},
                     "Each hit draws its gain uniformly within plus or minus this fraction.")},
      {kVoices,
       Param::integer("voices", default_voices, {1, kMaxVoices},
                      "How many hits sound at once. One more fades out the oldest in 10 ms.")},
      {kChannel, channel_param()}};
}

std::vector<Port> Playback::outputs() {
  return {{"out", "The mono mix."},
          {"left", "The left channel, or all of a mono file."},
          {"right", "The right channel, or all of a mono file."}};
}

Playback::Playback(const Setup& setup, const std::optional<Loop>& loop)
    : rate_(setup.rate()),
      loops_(loop.has_value()),
      used_{setup.used(0), setup.used(1), setup.used(2)},
      hits_(setup.integer(kVoices), setup.integer(kVoices) + kSpareHits) {
  if (setup.paths(kFile).empty()) setup.fail(kFile, "there is no file to play");
  const bool slows_down = setup.moves(kRate) || setup.number(kRate) < 1;
  for (const std::string& path : setup.paths(kFile)) {
    clips_.push_back(
        load_clip(setup, path, {kFile, kChannel, max_playback_rate(setup), loop, slows_down}));
  }
  setup.claim_memory(hits_.bytes());
}

void Playback::open(const Ports& io, bool will_sound) const noexcept {
  for (int port = 0; port < kFileOutputs; ++port) {
    if (!used_[port]) continue;
    if (will_sound) {
      io.out(port).write_zeros();
    } else {
      io.out(port).set(0);
    }
  }
}

void Playback::start(const Ports& io, int frame, Random& random, int clip,
                     double from_seconds) noexcept {
  const int steal_frames = static_cast<int>(kStealSeconds * rate_);
  hits_.make_room(
      [&](const Hit& old) { return old.fade_frames > 0 && old.fade_frames <= steal_frames; },
      [&](Hit& old) { fade(old, steal_frames); });
  for (Hit& old : hits_) old.newest = false;
  Hit hit{.clip = clip,
          .position = std::llround(from_seconds * rate_) * clips_[clip]->oversampling * kOneFrame};
  hit.own_rate = 1 + io.in(kRateSpread)[frame] * random.bipolar();
  hit.own_gain = io.in(kTrigger)[frame] * (1 + io.in(kGainSpread)[frame] * random.bipolar());
  hits_.add(hit);
}

void Playback::release(double seconds) noexcept {
  for (Hit& hit : hits_) fade(hit, static_cast<int>(seconds * rate_));
}

void Playback::fade(Hit& hit, int frames) {
  frames = std::max(frames, 1);
  if (hit.fade_frames > 0 && hit.fade_frames <= frames) return;
  hit.fade_step = (hit.fade_frames > 0 ? hit.fade_frames * hit.fade_step : 1) / frames;
  hit.fade_frames = frames;
}

void Playback::play(const Ports& io, int begin, int end) noexcept {
  for (Hit& hit : hits_) play_hit(hit, io, begin, end);
  hits_.remove_if([](const Hit& hit) { return hit.finished; });
}

void Playback::play_hit(Hit& hit, const Ports& io, int begin, int end) const {
  const Clip& clip = *clips_[hit.clip];
  const auto wrap_or_finish = [&] {
    if (hit.position < clip.end) return;
    if (clip.period == 0) {
      hit.finished = true;
    } else {
      hit.position = clip.end - clip.period + (hit.position - clip.end) % clip.period;
    }
  };
  for (wrap_or_finish(); begin < end && !hit.finished; wrap_or_finish()) {
    int frames = end - begin;
    if (hit.newest) {
      hit.step = to_step(hit.own_rate * io.in(kRate)[begin]) * clip.oversampling;
      frames = end_of_run(io.in(kRate), begin, end) - begin;
    }
    if (hit.position + frames * hit.step > clip.end) {
      frames = (clip.end - hit.position + hit.step - 1) / hit.step;
    }
    if (hit.fade_frames > 0) frames = std::min(frames, hit.fade_frames);
    // A loop that held its gain could never be faded out.
    if (hit.newest || loops_) hit.gain = hit.own_gain * io.in(kGain)[begin + frames - 1];

    mix(hit, io, begin, frames);
    begin += frames;
    hit.position += frames * hit.step;
    hit.age_frames += frames;
    if (hit.fade_frames > 0) {
      hit.fade_frames -= frames;
      hit.finished = hit.fade_frames == 0;
    }
  }
}

void Playback::mix(const Hit& hit, const Ports& io, int begin, int frames) const {
  const Clip& clip = *clips_[hit.clip];
  const Signal& gain = io.in(kGain);
  const bool gain_moves = (hit.newest || loops_) && !gain.constant();
  std::array<float, kMaxFrames> scratch;
  const float* samples = nullptr;
  int signal = -1;
  for (int port = 0; port < kFileOutputs; ++port) {
    if (!used_[port]) continue;
    if (clip.routing[port] != signal) {
      signal = clip.routing[port];
      samples = clip.signals[signal].read(hit.position, hit.step, std::span(scratch).first(frames));
    }
    const std::span out(io.out(port).write() + begin, frames);
    if (!gain_moves && hit.fade_frames == 0) {
      add_scaled(samples, hit.gain, out);
      continue;
    }
    for (int i = 0; i < frames; ++i) {
      const float level = gain_moves ? hit.own_gain * gain[begin + i] : hit.gain;
      const float left = hit.fade_frames > 0 ? (hit.fade_frames - i) * hit.fade_step : 1;
      out[i] += samples[i] * (level * left);
    }
  }
}

void Playback::continue_from(const Playback& old) noexcept {
  hits_.continue_from(old.hits_);
  hits_.remove_if([&](const Hit& hit) { return hit.clip >= clip_count(); });
}

SteadyValue Playback::steady_value(std::span<const SteadyValue> in) const {
  return quiet_if(in[kGain] == 0.0F || (!loops_ && in[kTrigger] == 0.0F));
}

double Playback::gap_seconds() const noexcept {
  double frames = 0;
  for (const Hit& hit : hits_) {
    const Position end = clips_[hit.clip]->end;
    frames = std::max(frames, loops_ ? 1.0 * end / hit.step
                                     : hit.age_frames + 1.0 * (end - hit.position) / hit.step);
  }
  return frames / rate_;
}

}  // namespace thrum
