#include "nodes/gesture/performer.h"

#include <numbers>
#include "nodes/dsp/core/mix.h"

namespace thrum::gesture {
namespace {

// For stolen voices and crossfades, and one that is always free.
constexpr int kSpareVoices = 4;
constexpr double kStealSeconds = 0.005;
// An event starts at least this long before its attack.
constexpr double kEventFadeSeconds = 0.001;
// An event that another cut short in the recording fades over this share of its length.
constexpr double kTailShare = 0.25;
constexpr double kLongestTailSeconds = 0.08;
constexpr double kNextAttackSeconds = 0.015;
constexpr double kRoomFadeSeconds = 0.05;
constexpr double kJoinSeconds = 0.03;
// Between joins.
constexpr double kShortestStretchSeconds = 0.15;
constexpr double kMeanStretchSeconds = 0.5;
// A run as a whole, and each of its events, draws this share of a hit's spread.
constexpr double kRunShare = 0.7;

// With no variation, every performance draws the same.
Random stream_for(const Settings& settings, Random& random) {
  const std::uint64_t seed = random.bits();
  return Random(settings.variation > 0 ? seed : 0);
}

// Where a voice stands still if it gets there early: clear of the attack that follows `end`.
double hold_tick(const Event& event, int end, const Take& take) {
  if (end == take.ticks) return end - 1;
  return std::max((event.start + end) / 2.0, end - kNextAttackSeconds * kTickRate);
}

double tail_ticks(const Event& event, const Take& take) {
  if (event.end == take.ticks) return 1;
  return std::max(
      event.end - hold_tick(event, event.end, take),
      std::min(kTailShare * (event.end - event.start), kLongestTailSeconds * kTickRate));
}

}  // namespace

Performer::Performer(std::shared_ptr<const Model> model, double rate, int voices)
    : model_(std::move(model)),
      rate_(rate),
      frames_(rate),
      voices_(voices + kSpareVoices, Voice(*model_, rate)),
      parts_(voices, voices + kSpareVoices - 1) {
  for (int i = 0; i < std::ssize(model_->events); ++i) {
    if (model_->events[i].plays_alone) hits_.push_back(i);
  }
}

std::size_t Performer::bytes(const Model& model, double rate, int voices) {
  return (voices + kSpareVoices) * Voice(model, rate).bytes();
}

double Performer::gap_seconds() const {
  double seconds = 0;
  for (const Part& part : parts_) {
    // Twice, for the draws.
    seconds = std::max(seconds, 2.0 * part.controls.length * take_of(part).ticks / kTickRate);
  }
  return seconds;
}

const Take& Performer::take_of(const Part& part) const {
  if (part.role == Role::kRoom && model_->room) return *model_->room;
  return model_->takes[part.role == Role::kLoop ? 0 : model_->events[part.event].take];
}

int Performer::slot_end(int event) const {
  const bool is_last = event + 1 == std::ssize(model_->events);
  return is_last ? model_->takes[0].ticks : model_->events[event + 1].start;
}

void Performer::add(Part part, const Voice::Start& start, const Voice* old) noexcept {
  // Before any is cut off, so that this is not the voice `old`.
  for (part.voice = 0; std::ranges::count(parts_, part.voice, &Part::voice) > 0;) ++part.voice;
  parts_.make_room(
      [&](const Part& other) {
        return other.role == Role::kRoom || voices_[other.voice].is_fading_out();
      },
      [&](const Part& other) {
        if (part.role != Role::kRoom) voices_[other.voice].fade_out(kStealSeconds);
      });
  part.played = kChunk;
  part.age_frames = 0;
  part.controls = start.controls;
  voices_[part.voice].start(take_of(part), start, old);
  parts_.add(part);
}

void Performer::hit(float velocity, const Settings& settings, Random& random) noexcept {
  Part part{.random = stream_for(settings, random), .gain = velocity, .event = model_->typical};
  const int count = static_cast<int>(hits_.size());
  // Below a variation of 1, the typical event plays more often.
  if (part.random.uniform() < settings.variation) {
    last_hit_ = last_hit_ < 0 ? part.random.below(count)
                              : (last_hit_ + 1 + part.random.below(count - 1)) % count;
    part.event = hits_[last_hit_];
  }
  const Event& event = model_->events[part.event];
  part.end_tick = event.end - tail_ticks(event, take_of(part));
  const Voice::Start start{
      .tick = 1.0 * event.start,
      .limit = hold_tick(event, event.end, take_of(part)),
      .draws = {model_->spread, settings.variation, event.end - event.start, part.random},
      .controls = settings.controls,
      .noise_seed = part.random.bits(),
      .fade_seconds = event.start > 0 ? kEventFadeSeconds : 0};
  add(part, start);
}

void Performer::play(float velocity, const Settings& settings, Random& random) noexcept {
  if (!model_->is_run) return hit(velocity, settings, random);
  Part part{.role = Role::kRun, .random = stream_for(settings, random), .velocity = velocity};
  const Draws whole(model_->spread, kRunShare * settings.variation, 1, part.random);
  part.tempo = whole.speed;
  part.pitch = whole.pitch;
  const auto is_room = [&](const Part& other) {
    return other.role == Role::kRoom && !voices_[other.voice].is_fading_out();
  };
  if (model_->room && std::ranges::none_of(parts_, is_room)) {
    add({.role = Role::kRoom, .gain = velocity}, {.tick = 1.0 * model_->room->ticks,
                                                  .limit = 1.0 * model_->room->ticks,
                                                  .noise_seed = Random(whole.seed).bits(),
                                                  .fade_seconds = kRoomFadeSeconds});
  }
  start_slot(part, settings, nullptr);
}

// Plays the slot's own event or a substitute, at the slot's level and for the slot's time.
void Performer::start_slot(Part part, const Settings& settings, const Voice* old) noexcept {
  const Event& own = model_->events[part.slot];
  const int choice = part.random.below(static_cast<int>(own.substitutes.size()) + 1);
  const bool swaps = part.random.uniform() < settings.variation && choice > 0;
  part.event = swaps ? own.substitutes[choice - 1] : part.slot;
  const Event& event = model_->events[part.event];
  part.gain = part.velocity * gain_of(own.level_db - event.level_db);
  const double interval_octaves = settings.variation * model_->spread.interval_octaves;
  part.ticks_left += (slot_end(part.slot) - own.start) *
                     std::exp2(std::numbers::sqrt3 * interval_octaves * part.random.bipolar());
  // Only what glides in the recording changes its pitch from one event to the next.
  Spread spread = model_->spread;
  spread.pitch_octaves = 2 * spread.contour_octaves;
  Draws draws(spread, kRunShare * settings.variation, event.end - event.start, part.random);
  draws.speed *= part.tempo;
  draws.pitch *= part.pitch;
  const Voice::Start start{.tick = 1.0 * event.start,
                           .limit = hold_tick(event, slot_end(part.event), take_of(part)),
                           .draws = draws,
                           .controls = settings.controls,
                           .noise_seed = part.random.bits(),
                           .fade_seconds = event.start > 0 ? kEventFadeSeconds : 0};
  add(part, start, old);
}

void Performer::start_loop(const Settings& settings, Random& random) noexcept {
  Part part{.role = Role::kLoop, .random = stream_for(settings, random)};
  const std::vector<Join>& joins = model_->joins;
  const int ticks = model_->takes[0].ticks;
  const Voice::Start start{
      .tick = joins.empty() ? 0.0 : joins[part.random.below(static_cast<int>(joins.size()))].to,
      .limit = ticks - 1.0,
      .draws = {model_->spread, settings.variation, ticks, part.random},
      .controls = settings.controls,
      .fade_seconds = kStealSeconds};
  start_stretch(part, start, nullptr);
}

// Plays on to a join, which is chosen now. With no joins, it goes from the end back to the start.
void Performer::start_stretch(Part part, Voice::Start start, const Voice* old) noexcept {
  const std::vector<Join>& joins = model_->joins;
  part.end_tick = start.limit;
  if (!joins.empty()) {
    const double seconds =
        kShortestStretchSeconds + kMeanStretchSeconds * part.random.exponential();
    const double earliest = std::min<double>(joins.back().from, start.tick + seconds * kTickRate);
    const int from = std::ranges::lower_bound(joins, earliest, {}, &Join::from)->from;
    const auto choices = std::ranges::equal_range(joins, from, {}, &Join::from);
    part.end_tick = from;
    part.jump_tick = choices[part.random.below(static_cast<int>(choices.size()))].to;
  }
  start.noise_seed = part.random.bits();
  add(part, start, old);
}

// Fades the part out if its time has come. Returns whether it started another, which moves the
// parts.
bool Performer::hand_over(Part& part, const Settings& settings) noexcept {
  Voice& voice = voices_[part.voice];
  if (voice.is_fading_out()) return false;
  if (part.role == Role::kRoom) {
    if (std::ranges::count(parts_, Role::kRun, &Part::role) == 0) voice.fade_out(kRoomFadeSeconds);
  } else if (part.role == Role::kHit) {
    const double tail_seconds = (model_->events[part.event].end - part.end_tick) / kTickRate;
    if (voice.tick() >= part.end_tick) {
      voice.fade_out(std::max(kStealSeconds, tail_seconds * part.controls.length));
    }
  } else if (part.role == Role::kRun) {
    if (part.ticks_left > 0) return false;
    const bool is_last = part.slot + 1 == std::ssize(model_->events);
    voice.fade_out(is_last ? kStealSeconds : kEventFadeSeconds);
    if (is_last) return false;
    Part next = part;
    ++next.slot;
    start_slot(next, settings, &voice);
    return true;
  } else if (part.age_frames >= kJoinSeconds * rate_ &&
             voice.tick() >= std::min(part.end_tick, take_of(part).ticks - 1.0)) {
    voice.fade_out(kJoinSeconds);
    const double limit = take_of(part).ticks - 1.0;
    start_stretch(part,
                  {.tick = std::clamp(part.jump_tick + voice.tick() - part.end_tick, 0.0, limit),
                   .limit = limit,
                   .draws = voice.draws(),
                   .controls = settings.controls,
                   .fade_seconds = kJoinSeconds,
                   .age_ticks = voice.age_ticks()},
                  &voice);
    return true;
  }
  return false;
}

int Performer::render(const Settings& settings, std::span<float> out) noexcept {
  const auto is_due = [](const Part& part) { return part.played == kChunk; };
  parts_.remove_if([&](const Part& part) { return is_due(part) && voices_[part.voice].is_over(); });
  for (auto part = parts_.begin(); part != parts_.end();) {
    part = is_due(*part) && hand_over(*part, settings) ? parts_.begin() : part + 1;
  }
  int frames = static_cast<int>(out.size());
  for (Part& part : parts_) {
    if (is_due(part)) {
      if (part.role == Role::kRun || part.role == Role::kLoop) part.controls = settings.controls;
      voices_[part.voice].render(take_of(part), part.controls,
                                 part.role == Role::kRoom ? settings.room : 1, frames_, part.chunk);
      part.played = 0;
      part.age_frames += kChunk;
      part.ticks_left -= kChunk * kTickRate / rate_ * part.tempo / part.controls.length;
    }
    frames = std::min(frames, kChunk - part.played);
  }
  for (Part& part : parts_) {
    add_scaled(&part.chunk[part.played], part.gain, out.first(frames));
    part.played += frames;
  }
  return frames;
}

void Performer::continue_from(const Performer& old) noexcept {
  last_hit_ = old.last_hit_;
  int next_voice = 0;
  parts_.continue_from(old.parts_, [&](Part part) {
    voices_[next_voice] = old.voices_[part.voice];
    part.voice = next_voice++;
    return part;
  });
}

}  // namespace thrum::gesture
