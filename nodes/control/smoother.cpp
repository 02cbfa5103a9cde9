// smoother: glides after its input, so that steps do not click.
#include <algorithm>
#include <cmath>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/common/decay_factor.h"
#include "nodes/common/held_output.h"

namespace thrum {
namespace {

enum { kIn, kRise, kFall };

struct SmootherState {
  bool started = false;
  double level = 0;
  double distance = 0;      // from the input
  double max_distance = 0;  // since the level last reached the input
  DecayFactor rise;
  DecayFactor fall;
};

class Smoother final : public SimpleNode<Smoother, SmootherState> {
 public:
  explicit Smoother(const Setup& setup)
      : rate_(setup.rate()), fall_param_(setup.given(kFall) ? kFall : kRise) {}

  void process(const Ports& io, Block block) noexcept override {
    const Signal& in = io.in(kIn);
    HeldOutput out(io.out());
    SmootherState s = state_;
    for_each_grid_step(block, 0, block.frames, [&](int begin, int end, bool on_grid) {
      if (on_grid || !s.started) {
        s.rise.set(io.in(kRise)[begin], rate_);
        s.fall.set(io.in(fall_param_)[begin], rate_);
      }
      if (!s.started) s.level = in[0];
      s.started = true;
      if (in.constant() && s.level == in[0] && s.max_distance == 0)
        return out.hold(begin, end, in[0]);
      follow(s, in, begin, end, out.write_from(begin));
    });
    state_ = s;
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override { return in[kIn]; }

  double gap_seconds() const noexcept override {
    if (std::abs(state_.distance) <= kSixtyDecibels * state_.max_distance) return 0;
    return (state_.distance < 0 ? state_.rise : state_.fall).seconds();
  }

 private:
  // Each level waits for the last, so all choices are branches, which seldom turn.
  static void follow(SmootherState& s, const Signal& in, int frame, int end, float* out) {
    const bool is_even = s.rise.factor() == s.fall.factor();
    double level = s.level;
    double distance = 0;
    double max_distance = s.max_distance;
    while (frame < end) {
      const bool rises = level < in[frame];
      const double factor = (rises ? s.rise : s.fall).factor();
      const double share = 1 - factor;
      do {
        const float target = in[frame];
        const double before = level - target;
        max_distance = std::max(max_distance, std::abs(before));
        distance = before * factor;
        level = factor * level + share * target;
        out[frame] = static_cast<float>(level);
        if (std::abs(distance) <= kSnapFraction * max_distance || out[frame] == target)
            [[unlikely]] {
          level = out[frame] = target;
          distance = max_distance = 0;
        }
      } while (++frame < end && (is_even || (level < in[frame]) == rises));
    }
    s.level = level;
    s.distance = distance;
    s.max_distance = max_distance;
  }

  double rate_;
  int fall_param_;
};

}  // namespace

NodeType smoother_type() {
  constexpr Range kTimes{0, kMaxControlSeconds};
  return {
      .name = "smoother",
      .category = "control",
      .help =
          "Glides exponentially after its input. It starts at the input's first value, and reaches "
          "a constant input exactly.",
      .params = {{kIn, Param::audio("in", "The signal to follow.")},
                 {kRise,
                  Param::signal("rise", Unit::kSeconds, 0.1, kTimes,
                                "The time to cover all but a thousandth (60 dB) of a step up.")},
                 {kFall,
                  Param::signal("fall", Unit::kSeconds, 0.1, kTimes,
                                "The same for a step down. Unless given, it equals the rise.")}},
      .outputs = {{"out", "The smoothed signal."}},
      .example = "in: source, rise: 20 ms",
      .create = create_node<Smoother>,
      .always_finite = true,
  };
}

}  // namespace thrum
