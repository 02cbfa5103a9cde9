#include "nodes/texture/particles.h"

#include <cmath>
#include <limits>
#include <numbers>

namespace thrum {
namespace {

using namespace particle;

enum class Distribution { kUniform, kNormal };

constexpr double kHazardUnit = 0x1p48;

std::int64_t draw_hazard(Random& random) {
  return static_cast<std::int64_t>(random.exponential() * kHazardUnit);
}

// From -1 to 1.
double draw_bipolar(Random& random, Distribution distribution) {
  if (distribution == Distribution::kUniform) return random.bipolar();
  return std::clamp(random.normal() / 3, -1.0, 1.0);
}

// From 1 / range to 1. The number of impacts in each dB goes as the gain to the power -skew.
double draw_gain(Random& random, double range, double skew) {
  const double part = random.uniform();
  const double depth = std::log(range);
  if (std::abs(skew) < 1e-6) return std::exp(-depth * part);
  return std::exp(-std::log1p(part * std::expm1(skew * depth)) / skew);
}

// Shortens the impact's life, and returns false if it is not to play. Of the quietest, only some
// play, and those louder, so that together they keep their energy. `share` is of the loudest's
// gain.
bool thin_out(Detail detail, double share, Impact& impact) {
  constexpr double kThinnedAboveFaint = 3;
  const double chance = std::min(1.0, share / (kThinnedAboveFaint * detail.faint));
  // A copy, so that the impact draws what it would at full detail.
  if (Random(Random(impact.random).bits()).uniform() >= chance) return false;
  impact.gain /= std::sqrt(chance);
  impact.decays = std::min(kDecaysPerLife, -std::log(detail.faint / 2.0) / kNepersPerDecay);
  return true;
}

}  // namespace

double draw_factor(Random& random, double range) { return std::pow(range, random.bipolar()); }

ParticleNode::ParticleNode(const Setup& setup)
    : rate_(setup.rate()), stereo_(setup.used(1) || setup.used(2)) {}

void ParticleNode::process(const Ports& io, Block block) noexcept {
  if (!state_.started) {
    state_.started = true;
    state_.steady = Random(random().bits());
    state_.hazard = draw_hazard(state_.steady);
  }
  const int offset = static_cast<int>(block.clock % kMaxFrames);
  if (offset == 0) begin_stretch();
  scatter(io, block);
  emit(io, offset, block.frames);
}

void ParticleNode::reset() noexcept {
  state_ = {};
  clear();
}

SteadyValue ParticleNode::steady_value(std::span<const SteadyValue> in) const {
  return quiet_if(in[kGain] == 0.0F || (in[kRate] == 0.0F && in[kTrigger] == 0.0F));
}

double ParticleNode::gap_seconds() const noexcept {
  // While an impact is still to come, no quiet is long enough.
  return state_.burst_count > 0 ? std::numeric_limits<float>::max() : 0;
}

// Time is continuous, so one seed gives the same impacts at every sample rate.
void ParticleNode::scatter(const Ports& io, Block block) {
  const double hazard_per_hz = kHazardUnit / rate_;
  const Signal& rate_hz = io.in(kRate);
  const Signal& trigger = io.in(kTrigger);
  const auto hazard_at = [&](int frame) {
    return static_cast<std::int64_t>(rate_hz[frame] * hazard_per_hz);
  };
  // Moves on to the next frame on which anything happens.
  const auto skip_from = [&](int begin) {
    int end = block.frames;
    if (state_.burst_count > 0)
      end = begin +
            static_cast<int>(std::clamp<double>(state_.next_due - state_.now, 0, end - begin));
    for (int frame = begin; !trigger.silent() && frame < end; ++frame) {
      if (trigger[frame] != 0) end = frame;
    }
    std::int64_t hazard = state_.hazard;
    if (rate_hz.constant()) {
      const std::int64_t step = hazard_at(0);
      if (step * (end - begin) > hazard) end = begin + static_cast<int>(hazard / step);
      hazard -= step * (end - begin);
    } else {
      const float* rates_hz = rate_hz.at(0);
      int frame = begin;
      for (; frame < end; ++frame) {
        const auto step = static_cast<std::int64_t>(rates_hz[frame] * hazard_per_hz);
        if (step > hazard) break;
        hazard -= step;
      }
      end = frame;
    }
    state_.hazard = hazard;
    if (state_.burst_count > 0) state_.now += end - begin;
    return end;
  };
  for (int frame = skip_from(0); frame < block.frames; frame = skip_from(frame + 1)) {
    const std::int64_t step = hazard_at(frame);
    for (state_.hazard -= step; state_.hazard < 0; state_.hazard += draw_hazard(state_.steady)) {
      start_impact(io, block, frame, -static_cast<double>(state_.hazard) / step, 1, state_.steady);
    }
    if (trigger[frame] != 0) start_burst(io, frame);
    if (state_.burst_count == 0) continue;
    if (state_.next_due <= state_.now) play_bursts(io, block, frame);
    state_.now += 1;
  }
}

void ParticleNode::start_burst(const Ports& io, int frame) {
  const Burst burst{.random = Random(random().bits()),
                    .due = state_.now,
                    .mean_frames = io.in(kBurst)[frame] * rate_ / kNepersPerDecay,
                    .velocity = io.in(kTrigger)[frame],
                    .remaining = static_cast<int>(std::lround(io.in(kCount)[frame]))};
  if (burst.remaining == 0) return;
  if (state_.burst_count < std::ssize(state_.bursts)) {
    state_.bursts[state_.burst_count++] = burst;
  } else {
    *std::ranges::min_element(state_.bursts, {}, &Burst::remaining) = burst;
  }
  state_.next_due = state_.now;
}

// Each impact after the first has an exponential delay; the soonest of n comes n times sooner.
void ParticleNode::play_bursts(const Ports& io, Block block, int frame) {
  state_.next_due = std::numeric_limits<double>::max();
  for (int i = state_.burst_count; i-- > 0;) {
    Burst& burst = state_.bursts[i];
    while (burst.remaining > 0 && burst.due <= state_.now) {
      start_impact(io, block, frame, state_.now - burst.due, burst.velocity, burst.random);
      burst.due += burst.mean_frames * burst.random.exponential() / std::max(--burst.remaining, 1);
    }
    if (burst.remaining > 0) {
      state_.next_due = std::min(state_.next_due, burst.due);
    } else {
      burst = state_.bursts[--state_.burst_count];
    }
  }
}

void ParticleNode::start_impact(const Ports& io, Block block, int frame, double age, float velocity,
                                Random& source) {
  const auto in = [&](int param) -> double { return io.in(param)[frame]; };
  Impact impact{.frame = frame,
                .offset = static_cast<int>((block.clock + frame) % kMaxFrames),
                .age = age,
                .random = Random(source.bits())};
  if (in(kGain) == 0) return;
  Random& own = impact.random;
  const auto distribution = io.choice<Distribution>(kDistribution);
  const double height = draw_bipolar(own, distribution) * std::log(in(kPitchRange));
  const double length = draw_bipolar(own, distribution) * std::log(in(kDecayRange));
  impact.pitch = in(kPitch)*std::exp(height);
  impact.stretch = in(kStretch)*std::exp(length + height * in(kDecayTilt));
  const double share = draw_gain(own, in(kGainRange), in(kGainSkew));
  impact.gain = velocity * in(kGain)*share * std::exp(height * in(kGainTilt));
  if (!block.detail.is_full() && !thin_out(block.detail, share, impact)) return;
  impact.attack_slope = 1 / std::max(in(kAttack)*rate_, 1e-3);
  const double place = std::clamp(in(kPosition) + in(kWidth)*own.bipolar(), -1.0, 1.0);
  impact.left = std::sin((1 - place) * std::numbers::pi / 4);
  impact.right = std::sin((1 + place) * std::numbers::pi / 4);
  add(io, impact);
}

ParamList particle_params() {
  return {
      {kRate, Param::signal("rate", Unit::kHertz, 0, {0, 100000},
                            "Impacts per second, on average, at independent random times.")},
      {kTrigger,
       Param::trigger("trigger", "Starts a burst of impacts, whose gains the velocity scales.")},
      {kCount, Param::signal("count", Unit::kNone, 1, {0, 10000},
                             "The impacts in a burst. The first falls on the trigger.")},
      {kBurst,
       Param::signal("burst", Unit::kSeconds, 0.1, {0, 60},
                     "The time in which a burst thins out to a thousandth of its first rate.")},
      {kGain,
       Param::signal("gain", Unit::kGain, 1, {-1000, 1000},
                     "The gain of the loudest impacts. Like all that follows, it is read as each "
                     "impact starts.")},
      {kGainRange, Param::signal("gain_range", Unit::kGain, 1, {1, 10000},
                                 "How far under `gain` the quietest impacts are, such as 30 dB.")},
      {kGainSkew,
       Param::signal("gain_skew", Unit::kNone, 0, {-4, 4},
                     "0 draws gains evenly in dB, and more favours quiet ones: 2 is like equal "
                     "sources strewn over the ground around the listener.")},
      {kPitch,
       Param::signal("pitch", Unit::kRatio, 1, {0.001, 1000}, "Multiplies the frequencies.")},
      {kPitchRange,
       Param::signal("pitch_range", Unit::kRatio, 1, {1, 32},
                     "Each impact's pitch is drawn within this factor either way, such as 12 st.")},
      {kStretch,
       Param::signal("stretch", Unit::kNone, 1, {0.001, 1000}, "Multiplies the decay times.")},
      {kDecayRange, Param::signal("decay_range", Unit::kNone, 1, {1, 32},
                                  "Each impact's decay is drawn within this factor either way.")},
      {kDistribution,
       Param::choice("distribution", {"uniform", "normal"},
                     "The distribution of pitches and decays, in octaves. normal has the ends of "
                     "the range three standard deviations from the middle.")},
      {kGainTilt,
       Param::signal("gain_tilt", Unit::kNone, 0, {-2, 2},
                     "Multiplies the gain by the drawn pitch to this power: at -1, an impact an "
                     "octave lower is twice as strong.")},
      {kDecayTilt,
       Param::signal("decay_tilt", Unit::kNone, 0, {-2, 2},
                     "The same for the decay: at -1, all impacts ring for as many cycles.")},
      {kAttack, Param::signal("attack", Unit::kSeconds, 0, {0, 1},
                              "The length of a straight fade-in, which softens each impact.")},
      {kPosition, Param::signal("position", Unit::kNone, 0, {-1, 1},
                                "The middle of the impacts: -1 is left, and 1 is right.")},
      {kWidth,
       Param::signal("width", Unit::kNone, 1, {0, 1},
                     "Each impact is placed at random within this distance of `position`.")},
      {kVoices,
       Param::integer("voices", 1024, {1, 16384},
                      "How many impacts, or modes of impacts, sound at once. More are left out.")}};
}

std::vector<Port> particle_outputs() {
  return {{"out", "The sum of the impacts, in mono."},
          {"left", "The left channel. An impact in the middle is 3 dB down on each side."},
          {"right", "The right channel."}};
}

}  // namespace thrum
