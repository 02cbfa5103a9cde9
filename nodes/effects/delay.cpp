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

static_assert(kGridFrames <= DelayTap::kMaxFrames);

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
  explicit Delay(const Setup& setup)
      : rate_(setup.rate()),
        max_seconds_(max_delay_seconds(setup)),
        memory_frames_(static_cast<int>(max_seconds_ * rate_) + 2 + DelayTap::kReachFrames),
        feeds_back_(setup.moves(kFeedback) || setup.number(kFeedback) != 0) {
    setup.claim_memory(DelayLine::bytes(memory_frames_ + kGridFrames));
    line_ = DelayLine(memory_frames_ + kGridFrames);
  }

  void process(const Ports& io, Block block) noexcept override {
    const int first = state_.sleep.first_frame(io.in(kIn), block);
    if (first == block.frames) return io.out().set(0);
    if (state_.sleep.wake()) state_.lowpass.jump(design(io.in(kDamping)[first]));

    float* out = write_from(io.out(), first);
    for_each_grid_step(block, first, block.frames, [&](int begin, int end, bool on_grid) {
      if (on_grid) state_.lowpass.aim(design(io.in(kDamping)[begin]), kGridFrames);
      play(io, begin, end - begin, out + begin);
    });
    if (state_.sleep.may_sleep(block, memory_frames_)) reset();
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
    return state_.sleep.awake() ? memory_frames_ / rate_ : 0;
  }

 private:
  using Piece = std::array<float, kGridFrames>;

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
    const auto whole = static_cast<double>(std::lrint(frames));
    return std::abs(frames - whole) <= frames * std::numeric_limits<float>::epsilon() ? whole
                                                                                      : frames;
  }

  void play(const Ports& io, int begin, int count, float* out) {
    const Signal& time = io.in(kTime);
    std::array<double, kGridFrames> ages;
    Piece dry{};
    Piece echoes;
    if (time.constant()) ages.fill(to_frames(time[0]));
    for (int i = 0; !time.constant() && i < count; ++i) ages[i] = to_frames(time[begin + i]);
    for (int i = 0; i < count; ++i) dry[i] = io.in(kIn)[begin + i];
    Piece written = dry;
    if (feeds_back_) {
      feed_back(io.in(kFeedback), begin, std::span(ages).first(count), echoes, written);
    } else {
      line_.write(std::span(written).first(count));
      for (int i = 0; i < count; ++i) ages[i] += 1;
      tap_.read(line_, std::span(ages).first(count), count - 1, echoes.data());
    }
    state_.sleep.observe(std::span(written).first(count));
    for (int i = 0; i < count; ++i) {
      const float mix = io.in(kMix)[begin + i];
      out[i] = (1 - mix) * dry[i] + mix * echoes[i];
    }
  }

  void feed_back(const Signal& feedback, int begin, std::span<const double> ages, Piece& echoes,
                 Piece& written) {
    for (std::size_t done = 0; done < ages.size();) {
      // A loop takes at least one frame, but the output may read what this frame writes.
      const bool is_short = ages[done] < DelayTap::kReachFrames;
      const std::array around{std::max(ages[done], 1.0)};
      const std::array through{ages[done] + 1};
      const std::span<const double> piece =
          is_short ? around : ages.subspan(done, DelayTap::readable(ages.subspan(done)));
      tap_.read(line_, piece, 0, &echoes[done]);
      for (std::size_t i = done; i < done + piece.size(); ++i) {
        const auto [pole, direct, low] = state_.lowpass.next();
        const float returned =
            FirstOrder{pole, direct, low}.process(feedback[begin + i] * echoes[i], state_.memory);
        written[i] += std::clamp(returned, -kMaxFeedbackLevel, kMaxFeedbackLevel);
      }
      line_.write(std::span(written).subspan(done, piece.size()));
      if (is_short) tap_.read(line_, through, 0, &echoes[done]);
      done += piece.size();
    }
  }

  double rate_;
  float max_seconds_;
  int memory_frames_;
  bool feeds_back_;
  DelayLine line_;
  DelayTap tap_;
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
