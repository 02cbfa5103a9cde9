// impulse: a one-sample click for each trigger.
#include "graph/node/node_type.h"
#include "graph/node/setup.h"

namespace thrum {
namespace {

enum { kTrigger, kGain };

class Impulse final : public SimpleNode<Impulse, Stateless> {
 public:
  // The click's area, and so its spectrum, is the same at every rate.
  explicit Impulse(const Setup& setup) : height_(setup.rate() / kReferenceRate) {}

  void process(const Ports& io, Block block) noexcept override {
    io.out().set(0);
    for_each_hit(io.in(kTrigger), block, [&](int frame, int /*end*/, float velocity) {
      if (velocity != 0) io.out().fire(frame, velocity * io.in(kGain)[frame] * height_);
    });
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kTrigger] == 0.0F || in[kGain] == 0.0F);
  }

 private:
  float height_;
};

}  // namespace

NodeType impulse_type() {
  return {
      .name = "impulse",
      .category = "sources",
      .help = "A one-sample click for each trigger. At 48 kHz its height is the velocity.",
      .params = {{kTrigger, Param::trigger("trigger", "Clicks.").or_at_start()},
                 {kGain,
                  Param::signal("gain", Unit::kGain, 1, {-1000, 1000}, "Scales the click.")}},
      .outputs = {{"out", "The clicks."}},
      .example = "trigger: hit",
      .create = create_node<Impulse>,
  };
}

}  // namespace thrum
