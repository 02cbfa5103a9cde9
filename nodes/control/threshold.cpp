// threshold: turns a signal's crossings of a level into triggers and a gate.
#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/common/held_output.h"

namespace thrum {
namespace {

enum { kIn, kLevel, kHysteresis };
enum { kRises, kFalls, kGate };

struct ThresholdState {
  bool above = false;
};

class Threshold final : public SimpleNode<Threshold, ThresholdState> {
 public:
  explicit Threshold(const Setup& setup) : gate_used_(setup.used(kGate)) {}

  void process(const Ports& io, Block block) noexcept override {
    const Signal& in = io.in(kIn);
    const Signal& level = io.in(kLevel);
    const Signal& hysteresis = io.in(kHysteresis);
    io.out(kRises).set(0);
    io.out(kFalls).set(0);
    HeldOutput gate(io.out(kGate));
    const int frames =
        in.constant() && level.constant() && hysteresis.constant() ? 1 : block.frames;
    int held_from = 0;
    for (int frame = 0; frame < frames; ++frame) {
      const bool above = in[frame] > level[frame] - (state_.above ? hysteresis[frame] : 0);
      if (above == state_.above) continue;
      if (frame > 0) gate.hold(held_from, frame, state_.above);
      held_from = frame;
      state_.above = above;
      io.out(above ? kRises : kFalls).fire(frame, 1);
    }
    gate.hold(held_from, block.frames, state_.above);
  }

  // One SteadyValue covers all outputs, so a gate that may stay open makes it unknown.
  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    const SteadyValue input = in[kIn];
    const SteadyValue level = in[kLevel];
    const SteadyValue hysteresis = in[kHysteresis];
    if (!input || !level || !hysteresis) return std::nullopt;
    return quiet_if(!gate_used_ || *input <= *level - *hysteresis);
  }

 private:
  bool gate_used_;
};

}  // namespace

NodeType threshold_type() {
  return {
      .name = "threshold",
      .category = "control",
      .help =
          "Fires a trigger when a signal rises above a level. A signal that starts above it "
          "fires on the first frame.",
      .params = {{kIn,
                  Param::audio("in",
                               "The signal to watch. It is compared frame by frame, so for the "
                               "level of a sound, put a follower in front.")},
                 {kLevel, Param::signal("level", Unit::kNone, 0.5, {}, "The level to pass.")},
                 {kHysteresis,
                  Param::signal("hysteresis", Unit::kNone, 0, {.min = 0},
                                "How far under the level the signal must fall before it can fire "
                                "again.")}},
      .outputs = {{.name = "out", .help = "Fires on the way up.", .is_trigger = true},
                  {.name = "fall", .help = "Fires on the way down.", .is_trigger = true},
                  {.name = "gate", .help = "1 from a rise until the next fall, else 0."}},
      .example = "in: abs(source), level: 0.1, hysteresis: 0.1",
      .create = create_node<Threshold>,
  };
}

}  // namespace thrum
