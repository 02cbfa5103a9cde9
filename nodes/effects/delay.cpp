// delay: echoes, with a time that may move at audio rate.
#include <limits>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/common/sleep_tracker.h"
#include "nodes/dsp/effects/delay_tap.h"
#include "nodes/dsp/filters/first_order.h"
#include "nodes/dsp/filters/glide.h"

namespace thrum {
namespace {

enum { kIn, kTime, kMaxTime, kFeedback, kDamping, kMix };

// A time that jumps about can pump energy into the loop; this keeps it finite.
constexpr float kMaxFeedbackLevel = 1e12F;

double max_delay_seconds(const Setup& setup) {
  if (setup.moves(kTime)) return setup.number(kMaxTime);
  if (setup.given(kMaxTime) && 1.0F * setup.number(kTime) > setup.number(kMaxTime) * (1 + 1e-6)) {
    setup.fail(kTime, "'time' is longer than 'max_time'");
  }
  return setup.number(kTime);
}

class Delay final : public BufferedNode<Delay> {
 public:
  explicit Delay(const Setup& setup) : rate_(setup.rate()), max_seconds_(max_delay_seconds(setup)) {
    const int max_age = static_cast<int>(max_seconds_ * rate_) + 2 + DelayTap::kReachFrames;
    setup.claim_memory(DelayLine::bytes(max_age));
    line_ = DelayLine(max_age);
  }

  void process(const Ports& io, Block block) noexcept override {
    const int first = state_.sleep.first_frame(io.in(kIn), block);
    if (first == block.frames) return io.out().set(0);
    if (state_.sleep.wake()) state_.lowpass.jump(design(io.in(kDamping)[first]));

    float* out = write_from(io.out(), first);
    for_each_grid_step(block, first, block.frames, [&](int begin, int end, bool on_grid) {
      if (on_grid) state_.lowpass.aim(design(io.in(kDamping)[begin]), kGridFrames);
      for (int frame = begin; frame < end; ++frame) out[frame] = tick(io, frame);
    });
    if (state_.sleep.may_sleep(block, line_.max_age())) reset();
  }

  void reset() noexcept override {
    line_.clear();
    state_ = {};
  }

  void continue_from(const Delay& old) noexcept {
    line_.continue_from(old.line_);
    state_ = old.state_;
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    const SteadyValue level = in[kIn];
    const SteadyValue feedback = in[kFeedback];
    const SteadyValue mix = in[kMix];
    if (level == 0.0F || feedback == 0.0F) return level;
    if (!level || !feedback || !mix) return std::nullopt;
    return *level * (1 - *mix + *mix / (1 - *feedback));
  }

  double gap_seconds() const noexcept override {
    return state_.sleep.awake() ? line_.max_age() / rate_ : 0;
  }

 private:
  struct State {
    SleepTracker sleep;
    float damping = -1;  // that `lowpass` is heading for
    Glide<float, 3> lowpass;
    float memory = 0;
  };

  std::array<float, 3> design(float damping) {
    if (damping == state_.damping) return state_.lowpass.target();
    state_.damping = damping;
    const FirstOrder filter =
        one_pole_lowpass(500 / std::max(1.0 * damping * damping, 1e-9), rate_);
    return {filter.pole, filter.direct, filter.low};
  }

  // A time within a float's rounding of a whole frame is that frame.
  double to_frames(float seconds) const {
    const double frames = std::min(seconds, max_seconds_) * rate_;
    const double whole = std::rint(frames);
    return std::abs(frames - whole) <= frames * std::numeric_limits<float>::epsilon() ? whole
                                                                                      : frames;
  }

  float tick(const Ports& io, int frame) {
    const double frames = to_frames(io.in(kTime)[frame]);
    const float dry = io.in(kIn)[frame];
    const float feedback = io.in(kFeedback)[frame];
    // A loop takes at least one frame, but the output may read what this frame writes.
    const bool is_short = frames < DelayTap::kReachFrames;
    float echo = is_short && feedback == 0 ? 0 : loop_tap_.read(line_, std::max(frames, 1.0));
    const auto [pole, direct, low] = state_.lowpass.next();
    const float returned = FirstOrder{pole, direct, low}.process(feedback * echo, state_.memory);
    const float written = dry + std::clamp(returned, -kMaxFeedbackLevel, kMaxFeedbackLevel);
    line_.write(written);
    state_.sleep.observe(written);
    if (is_short) echo = short_tap_.read(line_, frames + 1);
    const float mix = io.in(kMix)[frame];
    return (1 - mix) * dry + mix * echo;
  }

  double rate_;
  float max_seconds_;
  DelayLine line_;
  DelayTap loop_tap_;
  DelayTap short_tap_;
  State state_;
};

}  // namespace

NodeType delay_type() {
  return {
      .name = "delay",
      .category = "effects",
      .help =
          "Delays a sound, and with feedback repeats it. A moving time bends the pitch, like "
          "tape. Whole frames are exact, and times between them band-limited.",
      .params =
          {{kIn, Param::audio("in", "The sound to delay.")},
           {kTime, Param::signal("time", Unit::kSeconds, 0.25, {0, 60},
                                 "The delay. Repeats are at least one frame apart.")},
           {kMaxTime,
            Param::number("max_time", Unit::kSeconds, 2, {0, 60},
                          "The longest that a moving `time` can be. A fixed one needs none.")},
           {kFeedback, Param::signal("feedback", Unit::kGain, 0, {-0.999, 0.999},
                                     "The gain from each echo to the next.")},
           {kDamping,
            Param::signal("damping", Unit::kNone, 0, {0, 1},
                          "Dulls each repeat with a one-pole lowpass at 500 Hz / damping^2.")},
           {kMix, Param::signal("mix", Unit::kNone, 1, {0, 1},
                                "Fades from the input alone, at 0, to the echoes alone.")}},
      .outputs = {{"out", "The mix."}},
      .example = "in: source, time: 70 ms, feedback: 0.4, damping: 0.3, mix: 0.8",
      .create = create_node<Delay>,
  };
}

}  // namespace thrum
