// clock: a stream or a burst of triggers, evenly or randomly spaced.
//
// The distance to the next tick is drawn in mean periods, and each frame subtracts the rate from
// it. So a moving rate takes effect at once, and in poisson mode gives a true inhomogeneous
// process.
#include <algorithm>
#include <cmath>
#include <utility>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/common/held_output.h"

namespace thrum {
namespace {

enum { kRate, kMode, kJitter, kSpread, kTrigger, kCount };
enum { kTicks, kIndex };
enum class Mode { kRegular, kJittered, kPoisson };

// Distances are integers, and a frame covers this many for each Hz of the rate. Nothing is rounded
// on the way, so the clock never drifts.
constexpr double kStepsPerHertz = 0x1p32;

struct ClockState {
  bool started = false;
  float velocity = 0;
  float rate_hz = 0;            // on the last frame
  std::int64_t count = 0;       // of the burst
  std::int64_t ticks = 0;       // since the start
  std::int64_t until_tick = 0;  // the distance to the next tick
  std::int64_t spacing = 0;     // between the last tick and the next
  std::int64_t offset = 0;      // of the next tick from its even place
  std::int64_t frames_since_tick = 0;
  std::int64_t pause_frames = 0;  // before the last tick
};

class Clock final : public SimpleNode<Clock, ClockState> {
 public:
  explicit Clock(const Setup& setup)
      : period_(std::llround(setup.rate() * kStepsPerHertz)),
        free_running_(!setup.given(kTrigger)),
        bursts_(setup.moves(kCount) || setup.number(kCount) > 0),
        jitter_implied_(setup.given(kJitter) && !setup.given(kMode)),
        index_used_(setup.used(kIndex)) {}

  void process(const Ports& io, Block block) noexcept override {
    io.out(kTicks).set(0);
    HeldOutput index(io.out(kIndex));
    if (free_running_ && !state_.started) start(io, 0, 1);
    for_each_hit(io.in(kTrigger), block, [&](int frame, int end, float velocity) {
      if (velocity != 0) start(io, frame, velocity);
      while (frame < end) {
        while (running() && state_.until_tick <= 0) tick(io, frame);
        const int next = running() ? advance(io.in(kRate), frame, end) : end;
        if (index_used_) index.hold(frame, next, std::max<std::int64_t>(state_.ticks - 1, 0));
        state_.frames_since_tick += next - frame;
        frame = next;
      }
    });
    state_.rate_hz = io.in(kRate)[block.frames - 1];
  }

  // The index also settles, though not at 0; a node has one SteadyValue for all its outputs.
  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kTrigger] == 0.0F && (bursts_ || in[kRate] == 0.0F));
  }

  // The pause before the last tick still counts, since what that tick started may begin quietly.
  double gap_seconds() const noexcept override {
    const double pause = state_.pause_frames * kStepsPerHertz / period_;
    if (!running() || state_.rate_hz == 0) return pause;
    return pause +
           static_cast<double>(std::max(state_.spacing, period_)) / period_ / state_.rate_hz;
  }

 private:
  bool running() const { return state_.started && (!bursts_ || state_.ticks < state_.count); }

  Mode mode(const Ports& io) const {
    return jitter_implied_ ? Mode::kJittered : io.choice<Mode>(kMode);
  }

  void start(const Ports& io, int frame, float velocity) {
    state_ = {.started = true,
              .velocity = velocity,
              .count = std::max(1LL, std::llround(io.in(kCount)[frame]))};
    // Otherwise every random stream of a patch would open with a tick on the same frame, and so
    // would one that is meant to stand still.
    if (free_running_ && mode(io) == Mode::kPoisson) {
      schedule(io, frame);
    } else if (free_running_ && io.in(kRate)[frame] == 0) {
      state_.until_tick = 1;
    }
  }

  void tick(const Ports& io, int frame) {
    const double softening = io.in(kSpread)[frame] * random().uniform();
    io.out(kTicks).fire(frame, state_.velocity * (1 - softening));
    ++state_.ticks;
    state_.pause_frames = std::exchange(state_.frames_since_tick, 0);
    schedule(io, frame);
  }

  // Each mode takes one number from the stream, so changing it leaves the velocities alone.
  void schedule(const Ports& io, int frame) {
    if (mode(io) == Mode::kPoisson) {
      state_.spacing = std::llround(random().exponential() * period_);
    } else {
      const double jitter = mode(io) == Mode::kJittered ? io.in(kJitter)[frame] : 0;
      const std::int64_t offset = std::llround(jitter * (random().uniform() - 0.5) * period_);
      state_.spacing = period_ + offset - state_.offset;
      state_.offset = offset;
    }
    state_.until_tick += state_.spacing;
  }

  // Moves on to the frame of the next tick or to `end`, whichever comes first, and returns it.
  int advance(const Signal& rate_hz, int frame, int end) {
    std::int64_t& until_tick = state_.until_tick;
    if (!rate_hz.constant()) {
      while (frame < end && until_tick > 0) until_tick -= step(rate_hz[frame++]);
      return frame;
    }
    const std::int64_t each = step(rate_hz[0]);
    const int frames =
        until_tick > each * (end - frame) ? end - frame : (until_tick + each - 1) / each;
    until_tick -= each * frames;
    return frame + frames;
  }

  static std::int64_t step(float rate_hz) {
    return static_cast<std::int64_t>(rate_hz * kStepsPerHertz);
  }

  std::int64_t period_;
  bool free_running_;
  bool bursts_;
  bool jitter_implied_;
  bool index_used_;
};

}  // namespace

NodeType clock_type() {
  return {
      .name = "clock",
      .category = "control",
      .help = "Fires triggers at a rate: evenly, loosely or at random, without end or in bursts.",
      .params =
          {{kRate, Param::signal("rate", Unit::kHertz, 2, {0, 20'000},
                                 "Ticks per second, on average. 0 stops the clock.")},
           {kMode, Param::choice(
                       "mode", {"regular", "jittered", "poisson"},
                       "Evenly spaced, scattered around evenly spaced times, or independent like "
                       "raindrops. Giving a jitter and no mode means jittered.")},
           {kJitter,
            Param::signal("jitter", Unit::kNone, 0.5, {0, 1},
                          "The part of a period over which a jittered tick is scattered.")},
           {kSpread,
            Param::signal("spread", Unit::kNone, 0, {0, 1},
                          "Each tick's velocity is lowered by a random part, up to this.")},
           {kTrigger,
            Param::trigger("trigger",
                           "Starts the clock afresh with a tick, and sets the ticks' velocity. "
                           "Unwired, the clock runs from the start.")},
           {kCount,
            Param::signal("count", Unit::kNone, 0, {0, 1e6},
                          "The ticks in a burst, read as it starts. A fixed 0 never stops; a wire "
                          "gives at least one tick.")}},
      .outputs = {{.name = "out",
                   .help = "The ticks. Those that fall on one frame add their velocities.",
                   .is_trigger = true},
                  {.name = "index",
                   .help = "The number of the latest tick, from 0 at each start.",
                   .per_trigger = true}},
      .example = "rate: 20, mode: jittered, spread: 0.5",
      .create = create_node<Clock>,
  };
}

}  // namespace thrum
