#include "nodes/gesture/voice.h"

namespace thrum::gesture {
namespace {

enum { kWarp, kContour, kSwell };

// A short sound wanders about three times in its length.
constexpr double kWanders = 3;
constexpr double kLongestWanderSeconds = 0.5;
// Against the spread of the colour.
constexpr float kLevelShare = 0.4;
constexpr float kScatterShare = 0.6;
// No draw lies further out than this many standard deviations.
constexpr double kMaxDeviations = 2;

}  // namespace

Draws::Draws(const Spread& spread, double variation, int ticks, Random& random)
    : scatter_db(kScatterShare * variation * spread.colour_db),
      warp_octaves(variation * spread.warp_octaves),
      contour_octaves(variation * spread.contour_octaves),
      swell_db(kLevelShare * variation * spread.colour_db),
      wander_ticks(std::min(ticks / kWanders, kLongestWanderSeconds * kTickRate)),
      seed(random.bits()) {
  const auto draw = [&](double deviation) {
    return variation * deviation * std::clamp(random.normal(), -kMaxDeviations, kMaxDeviations);
  };
  speed = std::exp2(draw(spread.length_octaves));
  pitch = std::exp2(draw(spread.pitch_octaves));
  gain = gain_of(draw(kLevelShare * spread.colour_db));
  for (float& db : colour.octaves_db) db = draw(spread.colour_db);
}

void Voice::start(const Take& take, const Start& start, const Voice* old) noexcept {
  draws_ = start.draws;
  tick_ = start.tick;
  limit_ = start.limit;
  age_ticks_ = start.age_ticks;
  fade_ = start.fade_seconds > 0 ? 0 : 1;
  fade_step_ = start.fade_seconds > 0 ? kChunk / (start.fade_seconds * rate_) : 0;
  gain_ = -1;
  noise_.start(draws_.colour, start.noise_seed);
  tones_.start(take, playhead(start.controls), draws_.colour, draws_.scatter_db, draws_.seed);
  if (old != nullptr) tones_.follow(old->tones_, take);
}

void Voice::fade_out(double seconds) noexcept {
  fade_step_ = std::min<float>(fade_step_, -kChunk / (seconds * rate_));
}

// Smooth noise with a variance of about 1.
double Voice::wander(int which) const {
  const double place = age_ticks_ / draws_.wander_ticks;
  const auto index = static_cast<std::uint64_t>(place);
  const auto value = [&](std::uint64_t at) {
    return Random(draws_.seed + 3 * at + which).bipolar();
  };
  const double part = place - index;
  return 2 * std::lerp(value(index), value(index + 1), part * part * (3 - 2 * part));
}

Playhead Voice::playhead(Controls controls) const {
  const double speed = draws_.speed * std::exp2(draws_.warp_octaves * wander(kWarp));
  const double pitch = draws_.pitch * std::exp2(draws_.contour_octaves * wander(kContour));
  return {tick_, speed / controls.length * kTickRate / rate_, limit_, pitch * controls.pitch};
}

// Two voices' noises are unrelated and add in power; their tones are in phase and add in amplitude.
void Voice::render(const Take& take, Controls controls, float gain, NoiseFrames& frames,
                   Chunk& out) noexcept {
  const Playhead head = playhead(controls);
  Chunk noise{};
  Chunk tones;
  noise_.render(take, head, frames, noise);
  tones_.render(take, head, tones);
  tick_ = head.at(kChunk);
  age_ticks_ += kChunk * head.ticks_per_frame;

  gain *= draws_.gain * gain_of(draws_.swell_db * static_cast<float>(wander(kSwell)));
  if (gain_ < 0) gain_ = gain;
  const float fade = std::clamp(fade_ + fade_step_, 0.0F, 1.0F);
  const float tone_gain = gain_ * fade_;
  const float noise_gain = gain_ * std::sqrt(fade_);
  const float tone_slope = (gain * fade - tone_gain) / kChunk;
  const float noise_slope = (gain * std::sqrt(fade) - noise_gain) / kChunk;
  for (int n = 0; n < kChunk; ++n) {
    const auto frame = static_cast<float>(n);
    out[n] =
        noise[n] * (noise_gain + noise_slope * frame) + tones[n] * (tone_gain + tone_slope * frame);
  }
  gain_ = gain;
  fade_ = fade;
}

}  // namespace thrum::gesture
