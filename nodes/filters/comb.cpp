// comb: a feedback comb filter, tuned like a string or a pipe.
#include <numbers>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/common/sleep_tracker.h"
#include "nodes/dsp/effects/delay_tap.h"
#include "nodes/dsp/filters/first_order.h"
#include "nodes/dsp/filters/glide.h"

namespace thrum {
namespace {

static_assert(kGridFrames <= DelayTap::kMaxFrames);

enum { kIn, kFreq, kDecay, kDamping, kPolarity };
enum { kPositive, kNegative };

constexpr Range kFreqs{5, 20000};
// A pitch that jumps about can pump energy into the loop; this keeps it finite.
constexpr float kMaxFeedbackLevel = 1e12F;

class Comb final : public BufferedNode<Comb> {
 public:
  explicit Comb(const Setup& setup) : rate_(setup.rate()) {
    const double lowest_hz = setup.moves(kFreq) ? kFreqs.min : setup.number(kFreq);
    max_delay_frames_ = rate_ / lowest_hz + 1;
    const int max_age = static_cast<int>(max_delay_frames_) + 1 + DelayTap::kReachFrames;
    setup.claim_memory(DelayLine::bytes(max_age));
    line_ = DelayLine(max_age);
  }

  void process(const Ports& io, Block block) noexcept override {
    const Signal& in = io.in(kIn);
    const int first = state_.sleep.first_frame(in, block);
    if (first == block.frames) return io.out().set(0);
    if (state_.sleep.wake()) state_.loop.jump(design(io, first));

    float* out = write_from(io.out(), first);
    for_each_grid_step(block, first, block.frames, [&](int begin, int end, bool on_grid) {
      if (on_grid) state_.loop.aim(design(io, begin), kGridFrames);
      ring(in, begin, end - begin, out + begin);
    });
    if (state_.sleep.may_sleep(block, line_.max_age())) reset();
  }

  void reset() noexcept override {
    line_.clear();
    state_ = {};
  }

  void continue_from(const Comb& old) noexcept {
    line_.continue_from(old.line_);
    state_ = old.state_;
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kIn] == 0.0F);
  }

  double gap_seconds() const noexcept override {
    return state_.sleep.awake() ? state_.loop.target()[0] / rate_ : 0;
  }

 private:
  // The delay in frames, then the three coefficients of the loss.
  using Loop = Glide<double, 4>;

  struct State {
    SleepTracker sleep;
    std::array<float, 4> settings{};  // that `loop` is heading for
    Loop loop;
    float memory = 0;
  };

  Loop::Values design(const Ports& io, int frame) {
    const std::array settings{io.in(kFreq)[frame], io.in(kDecay)[frame], io.in(kDamping)[frame],
                              io.in(kPolarity)[frame]};
    if (settings == state_.settings) return state_.loop.target();
    state_.settings = settings;
    const double freq_hz = std::min<double>(settings[0], 0.49 * rate_);
    // An inverting loop takes two trips for each period.
    const bool inverts = io.choice(kPolarity) == kNegative;
    const double trip_seconds = (inverts ? 0.5 : 1) / freq_hz;
    const FirstOrder loss = loop_loss(trip_seconds, settings[1], settings[2], rate_);
    const double lag_seconds =
        -arg(loss.response(freq_hz, rate_)) / (2 * std::numbers::pi * freq_hz);
    const double sign = inverts ? -1 : 1;
    return {(trip_seconds - lag_seconds) * rate_, loss.pole, sign * loss.direct, sign * loss.low};
  }

  void ring(const Signal& in, int begin, int count, float* out) {
    std::array<double, kGridFrames> ages;
    std::array<FirstOrder, kGridFrames> losses;
    Loop loop = state_.loop;
    const bool is_steady = loop.is_steady();
    for (int i = 0; i < (is_steady ? 1 : count); ++i) {
      const auto [frames, pole, direct, low] = loop.next();
      ages[i] = std::clamp(frames, 1.0, max_delay_frames_);
      losses[i] = {static_cast<float>(pole), static_cast<float>(direct), static_cast<float>(low)};
    }
    if (is_steady) {
      ages.fill(ages[0]);
      losses.fill(losses[0]);
    }
    state_.loop = loop;
    float memory = state_.memory;
    for (int done = 0; done < count;) {
      std::span<const double> piece(&ages[done], count - done);
      piece = piece.first(DelayTap::readable(piece));
      tap_.read(line_, piece, 0, out + done);
      const std::span written(out + done, piece.size());
      for (float& sample : written) {
        sample = in[begin + done] + std::clamp(losses[done].process(sample, memory),
                                               -kMaxFeedbackLevel, kMaxFeedbackLevel);
        ++done;
      }
      line_.write(written);
    }
    state_.memory = memory;
    state_.sleep.observe(std::span(out, count));
  }

  double rate_;
  double max_delay_frames_ = 1;
  DelayLine line_;
  DelayTap tap_;
  State state_;
};

}  // namespace

NodeType comb_type() {
  return {
      .name = "comb",
      .category = "filters",
      .help =
          "Rings at a pitch and its harmonics, like a string or a pipe. The input passes at "
          "its own level and the ringing adds to it, so a long decay is loud.",
      .params =
          {{kIn, Param::audio("in", "The sound that excites it.")},
           {kFreq, Param::signal("freq", Unit::kHertz, 220, kFreqs, "The pitch.")},
           {kDecay, Param::signal("decay", Unit::kSeconds, 0.5, {0.001, 60},
                                  "The time in which low harmonics fall 60 dB.")},
           {kDamping,
            Param::signal("damping", Unit::kNone, 0, {0, 1},
                          "Makes the highs decay faster: 1 + 4 * damping times as fast at 5 kHz.")},
           {kPolarity,
            Param::choice("polarity", {"positive", "negative"},
                          "The sign of the feedback. Positive rings at every harmonic and at 0 Hz; "
                          "negative only at the odd harmonics.")}},
      .outputs = {{"out", "The input and its ringing."}},
      .example = "in: source, freq: 220 Hz, decay: 60 ms, damping: 0.3",
      .create = create_node<Comb>,
  };
}

}  // namespace thrum
