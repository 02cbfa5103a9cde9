// follower: the level of a sound, as a control signal.
//
// The release holds the peaks and the attack then smooths them, so a steady tone reads its true
// level whatever the two times are: the "decoupled" detector of Giannoulis, Massberg and Reiss,
// "Digital dynamic range compressor design".
#include <algorithm>
#include <cmath>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/common/decay_factor.h"
#include "nodes/common/held_output.h"

namespace thrum {
namespace {

enum { kIn, kAttack, kRelease, kMode, kWindow };
enum class Mode { kPeak, kRms };

// Levels under -160 dB count as silence.
constexpr double kFloor = 1e-8;

// The height of the parabola through three samples if the middle one is a crest or a trough, else
// 0. Without it a bright sound would read lower at a low rate, whose samples miss more of a peak.
double peak_between(double before, double middle, double after) {
  if ((middle - before) * (middle - after) <= 0) return 0;
  return std::abs(middle +
                  (after - before) * (after - before) / (8 * (2 * middle - before - after)));
}

struct Levels {
  double last_sample = 0;
  double earlier_sample = 0;
  double power = 0;
  double held = 0;
  double out = 0;

  bool operator==(const Levels&) const = default;
};

struct FollowerState {
  bool started = false;
  Levels levels;
  DecayFactor attack;
  DecayFactor release;
  DecayFactor window;
};

class Follower final : public SimpleNode<Follower, FollowerState> {
 public:
  explicit Follower(const Setup& setup) : rate_(setup.rate()) {}

  void process(const Ports& io, Block block) noexcept override {
    const Signal& in = io.in(kIn);
    const auto mode = io.choice<Mode>(kMode);
    HeldOutput out(io.out());
    Levels levels = state_.levels;
    for_each_grid_step(block, 0, block.frames, [&](int begin, int end, bool on_grid) {
      if (on_grid || !state_.started) update_decay_factors(io, begin);
      if (in.constant() && next(levels, in[0], mode) == levels) {
        return out.hold(begin, end, levels.out);
      }
      float* samples = out.write_from(begin);
      for (int frame = begin; frame < end; ++frame) {
        levels = next(levels, in[frame], mode);
        samples[frame] = levels.out;
      }
    });
    state_.levels = levels;
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    const SteadyValue input = in[kIn];
    return input ? SteadyValue(std::abs(*input)) : std::nullopt;
  }

 private:
  void update_decay_factors(const Ports& io, int frame) {
    state_.started = true;
    state_.attack.set(io.in(kAttack)[frame], rate_);
    state_.release.set(io.in(kRelease)[frame], rate_);
    state_.window.set(io.in(kWindow)[frame], rate_);
  }

  Levels next(Levels now, double sample, Mode mode) const {
    double level = std::abs(sample);
    if (mode == Mode::kRms) {
      now.power = sample * sample + (now.power - sample * sample) * state_.window.factor();
      level = std::sqrt(now.power);
    } else {
      level = std::max(level, peak_between(now.earlier_sample, now.last_sample, sample));
    }
    now.earlier_sample = now.last_sample;
    now.last_sample = sample;
    now.held = std::max(level, now.held * state_.release.factor());
    now.out = now.held + (now.out - now.held) * state_.attack.factor();
    return sample == 0 && now.held < kFloor && now.out < kFloor ? Levels{} : now;
  }

  double rate_;
};

}  // namespace

NodeType follower_type() {
  constexpr Range kTimes{0, kMaxControlSeconds};
  return {
      .name = "follower",
      .category = "control",
      .help = "An envelope follower: the peak or RMS level of a sound.",
      .params =
          {{kIn, Param::audio("in", "The sound to measure.")},
           {kAttack, Param::signal("attack", Unit::kSeconds, 0.01, kTimes,
                                   "The time to cover all but a thousandth (60 dB) of a rise.")},
           {kRelease, Param::signal("release", Unit::kSeconds, 0.5, kTimes,
                                    "The time to fall 60 dB when the sound stops.")},
           {kMode, Param::choice("mode", {"peak", "rms"}, "A full-scale sine reads 1 or 0.707.")},
           {kWindow,
            Param::signal("window", Unit::kSeconds, 0.1, kTimes,
                          "In rms mode, the averaging time: the mean square decays 60 dB in it.")}},
      .outputs = {{"out", "The level, which ends at exactly 0 after silence."}},
      .example = "in: source, attack: 10 ms, release: 200 ms",
      .create = create_node<Follower>,
  };
}

}  // namespace thrum
