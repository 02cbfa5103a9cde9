// envelope: delay, attack, hold, decay, sustain and release. Left at its defaults, all but the
// attack and the decay vanish, and it is percussive.
#include <algorithm>
#include <array>
#include <cmath>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/common/decay_factor.h"
#include "nodes/common/held_output.h"
#include "nodes/dsp/synthesis/generators.h"

namespace thrum {
namespace {

enum { kTrigger, kAttack, kDecay, kSustain, kHold, kGate, kRelease, kDelay };

static_assert(kFallFrames == kGridFrames);

// A soft hit on a loud tail has to bring the level down. Any faster than this, it would click.
constexpr double kDescentSeconds = 0.003;

struct EnvelopeState {
  // kRise is the attack and the hold; kDecay goes on as the sustain.
  enum class Stage { kIdle, kRise, kDecay, kRelease };

  Stage stage = Stage::kIdle;
  bool gate_open = false;
  float level = 0;               // the last output
  std::int64_t reopens_at = -1;  // the clock after a trigger that came as the gate closed

  float waiting_velocity = 0;  // of a hit that is in its delay stage
  std::int64_t waiting_frames = 0;
  float delay_seconds = 0;

  float start = 0;
  float peak = 0;
  double attack_frames = 0;
  double rise_frames = 0;
  std::int64_t age_frames = 0;

  // Over the level that a decay or a release is heading for, as it stood `fall_frames` ago: at its
  // start or at the last point of the grid. The frames between follow from `powers`, in SIMD.
  double excess = 0;
  int fall_frames = 0;
  DecayFactor fall;
  double grid_factor = 0;
  std::array<float, kGridFrames> powers{1};  // of the fall's factor
};

class Envelope final : public SimpleNode<Envelope, EnvelopeState> {
  using Stage = EnvelopeState::Stage;

 public:
  explicit Envelope(const Setup& setup)
      : rate_(setup.rate()),
        gate_starts_(setup.given(kGate) && !setup.given(kTrigger)),
        full_velocity_(!setup.given(kTrigger)) {}

  void process(const Ports& io, Block block) noexcept override {
    HeldOutput out(io.out());
    faint_ = block.detail.faint;
    const bool no_events = io.in(kTrigger).silent() && io.in(kGate).constant();
    if (no_events && goes_on_plainly(io, block)) return;
    for (int frame = 0; frame < block.frames;) {
      if (frame == 0 || !no_events || state_.stage == Stage::kRise || state_.waiting_velocity != 0)
        handle_events(io, frame, block.clock + frame);
      const int end = segment_end(io, block, frame);
      if (state_.stage == Stage::kRise) {
        rise(out, frame, end);
      } else {
        if ((block.clock + frame) % kGridFrames == 0) {
          advance_excess();
          update_decay_factor(io, frame);
        }
        fall(io.in(kSustain), out, frame, end);
      }
      if (state_.waiting_velocity != 0) state_.waiting_frames -= end - frame;
      state_.level = io.out()[end - 1];
      frame = end;
    }
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    if (gate_starts_ ? !in[kGate] : in[kTrigger] != 0.0F) return std::nullopt;
    if (in[kSustain] == 0.0F || in[kGate].value_or(1) <= 0) return 0.0F;
    return full_velocity_ ? in[kSustain] : std::nullopt;
  }

  // The first 60 dB of a fall count, since the envelope may be timing something else.
  double gap_seconds() const noexcept override {
    const EnvelopeState& s = state_;
    const bool falling = std::abs(s.excess) > kSixtyDecibels * std::abs(s.peak);
    if (s.waiting_velocity == 0 && s.stage != Stage::kRise && !falling) return 0;
    return s.delay_seconds + (s.rise_frames + kMaxFrames) / rate_ + s.fall.seconds();
  }

 private:
  // Most blocks are idle, or a whole stretch of one fall. Plays those, and returns false for
  // others.
  bool goes_on_plainly(const Ports& io, Block block) {
    EnvelopeState& s = state_;
    if (s.stage == Stage::kRise || s.waiting_velocity != 0 || s.reopens_at >= block.clock ||
        s.gate_open != (io.in(kGate)[0] > 0) || !io.in(kSustain).constant()) {
      return false;
    }
    const float floor = (s.stage == Stage::kDecay ? s.peak : 0) * io.in(kSustain)[0];
    if (s.excess == 0) {
      io.out().set(s.level = floor);
      return true;
    }
    const Signal& seconds = io.in(s.stage == Stage::kDecay ? kDecay : kRelease);
    if (block.frames != kMaxFrames || s.fall_frames != kGridFrames || !seconds.constant())
      return false;
    constexpr int kSteps = kMaxFrames / kGridFrames;
    std::array<float, kSteps> excesses;
    double excess = s.excess;
    for (float& each : excesses) each = static_cast<float>(excess *= s.grid_factor);
    // The fall's time must stay as it is, and the level must not reach silence.
    const double last = 0.99 * excess * s.grid_factor;
    if (fall_seconds(seconds[0], s.excess) != s.fall.seconds() ||
        fall_seconds(seconds[0], last) != s.fall.seconds() ||
        std::abs(last) <= kSnapFraction * std::abs(s.peak)) {
      return false;
    }
    float* samples = io.out().write();
    fill_falls(floor, excesses, s.powers.data(), samples);
    s.excess = excess;
    s.level = samples[kMaxFrames - 1];
    return true;
  }

  void handle_events(const Ports& io, int frame, std::int64_t clock) {
    EnvelopeState& s = state_;
    const bool open = io.in(kGate)[frame] > 0;
    float velocity = io.in(kTrigger)[frame];
    if (gate_starts_) velocity = open && !s.gate_open ? 1 : 0;
    if (s.gate_open && !open) {
      s.waiting_velocity = 0;
      if (s.stage != Stage::kIdle) start_fall(io, frame, Stage::kRelease, s.level);
      if (velocity != 0) s.reopens_at = clock + 1;
    }
    s.gate_open = open;
    // Between back-to-back notes the gate closes for the one frame of the trigger. A note with no
    // attack has begun its release by now, and must sustain instead.
    if (open && clock == s.reopens_at && s.stage == Stage::kRelease && s.waiting_velocity == 0) {
      end_hold(io, frame);
    }
    if (s.waiting_velocity != 0 && s.waiting_frames == 0) start_rise(io, frame);
    if (velocity != 0) {
      s.waiting_velocity = velocity;
      s.delay_seconds = io.in(kDelay)[frame];
      s.waiting_frames = std::llround(s.delay_seconds * rate_);
      if (s.waiting_frames == 0) start_rise(io, frame);
    }
    if (s.stage == Stage::kRise && s.age_frames >= s.rise_frames) end_hold(io, frame);
  }

  void start_rise(const Ports& io, int frame) {
    EnvelopeState& s = state_;
    s.stage = Stage::kRise;
    s.start = s.level;
    s.peak = s.waiting_velocity;
    s.waiting_velocity = 0;
    s.excess = 0;
    double attack_seconds = io.in(kAttack)[frame];
    if ((s.peak - s.start) * s.start < 0) {
      // A decay whose time constant is shorter still moves that fast anyway.
      attack_seconds =
          std::max(attack_seconds, std::min(kDescentSeconds, io.in(kDecay)[frame] / 7.0));
    }
    s.attack_frames = attack_seconds * rate_;
    s.rise_frames = s.attack_frames + io.in(kHold)[frame] * rate_;
    s.age_frames = 0;
  }

  void end_hold(const Ports& io, int frame) {
    EnvelopeState& s = state_;
    if (s.gate_open) {
      start_fall(io, frame, Stage::kDecay, s.peak * (1.0 - io.in(kSustain)[frame]));
    } else {
      start_fall(io, frame, Stage::kRelease, s.peak);
    }
    // The peak lies between two frames.
    s.excess *= std::pow(s.fall.factor(), s.age_frames - s.rise_frames);
  }

  void start_fall(const Ports& io, int frame, Stage stage, double excess) {
    state_.stage = stage;
    state_.excess = excess;
    state_.fall_frames = 0;
    update_decay_factor(io, frame);
  }

  void advance_excess() {
    EnvelopeState& s = state_;
    if (s.excess == 0 || s.fall_frames == 0) return;
    s.excess *=
        s.fall_frames == kGridFrames ? s.grid_factor : std::pow(s.fall.factor(), s.fall_frames);
    s.fall_frames = 0;
    if (std::abs(s.excess) <= kSnapFraction * std::abs(s.peak)) s.excess = 0;
  }

  // Below full detail, a tail that is faint falls quickly.
  float fall_seconds(float wanted, double excess) const {
    const bool is_faint = std::abs(excess) < faint_ * std::abs(state_.peak);
    return is_faint ? std::min<float>(wanted, kDropSeconds) : wanted;
  }

  void update_decay_factor(const Ports& io, int frame) {
    EnvelopeState& s = state_;
    const float seconds =
        fall_seconds(io.in(s.stage == Stage::kDecay ? kDecay : kRelease)[frame], s.excess);
    if (s.excess == 0 || seconds == s.fall.seconds()) return;
    s.fall.set(seconds, rate_);
    s.grid_factor = 1;
    for (float& power : s.powers) {
      power = static_cast<float>(s.grid_factor);
      s.grid_factor *= s.fall.factor();
    }
  }

  // The next frame on which anything but plain rising or falling happens.
  int segment_end(const Ports& io, Block block, int begin) const {
    const EnvelopeState& s = state_;
    std::int64_t frames = block.frames - begin;
    if (s.waiting_velocity != 0) frames = std::min(frames, s.waiting_frames);
    if (s.stage == Stage::kRise) {
      frames = std::min<std::int64_t>(frames, std::ceil(s.rise_frames) - s.age_frames);
    } else if (s.excess != 0) {
      frames = std::min(frames, kGridFrames - (block.clock + begin) % kGridFrames);
    }
    const int end = begin + frames;
    const Signal& trigger = io.in(kTrigger);
    const Signal& gate = io.in(kGate);
    if (trigger.silent() && gate.constant()) return end;
    int frame = begin + 1;
    while (frame < end && trigger[frame] == 0 && (gate[frame] > 0) == s.gate_open) ++frame;
    return frame;
  }

  void rise(HeldOutput& out, int begin, int end) {
    EnvelopeState& s = state_;
    if (s.age_frames >= s.attack_frames) {
      out.hold(begin, end, s.peak);
    } else {
      float* samples = out.write_from(begin);
      const double slope = (double{s.peak} - s.start) / s.attack_frames;
      for (int frame = begin; frame < end; ++frame) {
        const double age = s.age_frames + frame - begin;
        samples[frame] = age < s.attack_frames ? s.start + slope * age : s.peak;
      }
    }
    s.age_frames += end - begin;
  }

  void fall(const Signal& sustain, HeldOutput& out, int begin, int end) {
    EnvelopeState& s = state_;
    const float scale = s.stage == Stage::kDecay ? s.peak : 0;
    if (s.fall_frames + end - begin > kGridFrames) advance_excess();  // the clock has jumped
    if (s.excess == 0 && (scale == 0 || sustain.constant())) {
      out.hold(begin, end, scale * sustain[0]);
      return;
    }
    float* samples = out.write_from(begin) + begin;
    const int count = end - begin;
    if (s.excess == 0) {
      for (int i = 0; i < count; ++i) samples[i] = scale * sustain[begin + i];
      return;
    }
    const auto snap_level = static_cast<float>(kSnapFraction * std::abs(s.peak));
    const auto excess = static_cast<float>(s.excess);
    if (count == kGridFrames && sustain.constant() &&
        std::abs(excess * s.powers.back()) > snap_level) {
      const float floor = scale * sustain[0];
      const auto powers = s.powers;  // a copy, which the samples cannot overlap
#pragma GCC unroll 8
      for (int i = 0; i < kGridFrames; ++i) samples[i] = floor + excess * powers[i];
    } else {
      for (int i = 0; i < count; ++i) {
        const float left = excess * s.powers[s.fall_frames + i];
        samples[i] = scale * sustain[begin + i] + (std::abs(left) > snap_level ? left : 0);
      }
    }
    s.fall_frames += count;
  }

  double rate_;
  bool gate_starts_;
  bool full_velocity_;
  float faint_ = 0;
};

Param seconds(std::string name, double value, std::string help) {
  return Param::signal(std::move(name), Unit::kSeconds, value, {0, kMaxControlSeconds},
                       std::move(help));
}

}  // namespace

NodeType envelope_type() {
  return {
      .name = "envelope",
      .category = "control",
      .help =
          "Rises to each trigger's velocity and decays. With a sustain and a gate it is an ADSR. "
          "A new trigger starts from the level that the last one has reached.",
      .params =
          {{kTrigger,
            Param::trigger("trigger",
                           "Starts the envelope. Unwired, the gate does so if there is one.")
                .or_at_start()},
           {kAttack,
            seconds("attack", 0.001, "The length of the straight rise, read as it begins.")},
           {kDecay, seconds("decay", 0.3, "The time to fall 60 dB toward the sustain.")},
           {kSustain, Param::signal("sustain", Unit::kGain, 0, {0, 1},
                                    "The part of the peak that stays while the gate is open.")},
           {kHold, seconds("hold", 0, "The time spent at the peak, read as the attack begins.")},
           {kGate,
            Param::signal("gate", Unit::kNone, 1, {},
                          "Open above 0; closing it starts the release. A trigger that finds it "
                          "closed plays the attack, the hold and the release.")},
           {kRelease, seconds("release", 0.3, "The time to fall 60 dB once the gate is closed.")},
           {kDelay,
            seconds("delay", 0, "The wait before the attack. A new trigger restarts the wait.")}},
      .outputs = {{"out", "The level, which ends at exactly 0."}},
      .example = "trigger: hit, attack: 5 ms, decay: 400 ms",
      .create = create_node<Envelope>,
      .always_finite = true,
  };
}

}  // namespace thrum
