// pan: places a sound between left and right, at equal power.
#include <cmath>
#include <numbers>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"

namespace thrum {
namespace {

enum { kIn, kPosition };

float gain_at(float toward_side) {
  return std::sin((1 + toward_side) * (std::numbers::pi_v<float> / 4));
}

class Pan final : public SimpleNode<Pan, Stateless> {
 public:
  explicit Pan(const Setup& setup) : used_{setup.used(0), setup.used(1)} {}

  void process(const Ports& io, Block block) noexcept override {
    if (used_[0]) scale(io, block, -1, io.out(0));
    if (used_[1]) scale(io, block, 1, io.out(1));
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kIn] == 0.0F);
  }

 private:
  static void scale(const Ports& io, Block block, float side, Signal& out) {
    const Signal& in = io.in(kIn);
    const Signal& position = io.in(kPosition);
    if (in.silent()) return out.set(0);
    float* samples = out.write();
    if (position.constant()) {
      const float gain = gain_at(side * position[0]);
      for (int i = 0; i < block.frames; ++i) samples[i] = in[i] * gain;
    } else {
      for (int i = 0; i < block.frames; ++i) samples[i] = in[i] * gain_at(side * position[i]);
    }
  }

  std::array<bool, 2> used_;
};

}  // namespace

NodeType pan_type() {
  return {
      .name = "pan",
      .category = "effects",
      .help =
          "Places a sound between left and right at equal power. In the middle, each side is "
          "3 dB down.",
      .params = {{kIn, Param::audio("in", "The sound to place.")},
                 {kPosition, Param::signal("position", Unit::kNone, 0, {-1, 1},
                                           "-1 is left, and 1 is right.")}},
      .outputs = {{"left", "The left channel."}, {"right", "The right channel."}},
      .example = "in: source, position: -0.3",
      .create = create_node<Pan>,
  };
}

}  // namespace thrum
