// trigger_delay: passes each trigger on after a wait, without the memory of a delay line.
#include <cmath>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/common/wait_frames.h"

namespace thrum {
namespace {

enum { kTrigger, kTime };

struct Waiting {
  struct Entry {
    int frames_left;
    float velocity;
  };

  std::array<Entry, 64> entries{};
  int count = 0;
};

class TriggerDelay final : public SimpleNode<TriggerDelay, Waiting> {
 public:
  explicit TriggerDelay(const Setup& setup) : rate_(setup.rate()) {}

  void process(const Ports& io, Block block) noexcept override {
    io.out().set(0);
    for_each_hit(io.in(kTrigger), block, [&](int begin, int end, float velocity) {
      if (velocity != 0) add(wait_frames(io.in(kTime)[begin], rate_), velocity);
      pass(io.out(), begin, end);
    });
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kTrigger] == 0.0F);
  }

  double gap_seconds() const noexcept override { return state_.count > 0 ? INFINITY : 0; }

 private:
  void add(int frames, float velocity) {
    if (state_.count < std::ssize(state_.entries)) {
      state_.entries[state_.count++] = {frames, velocity};
    }
  }

  void pass(Signal& out, int begin, int end) {
    int kept = 0;
    for (const Waiting::Entry entry : std::span(state_.entries).first(state_.count)) {
      if (entry.frames_left < end - begin) {
        out.fire(begin + entry.frames_left, entry.velocity);
      } else {
        state_.entries[kept++] = {entry.frames_left - (end - begin), entry.velocity};
      }
    }
    state_.count = kept;
  }

  double rate_;
};

}  // namespace

NodeType trigger_delay_type() {
  return {
      .name = "trigger_delay",
      .category = "control",
      .help = "Passes each trigger on after a wait. Up to 64 can be waiting; more are dropped.",
      .params = {{kTrigger, Param::trigger("trigger", "What to pass on.").or_at_start()},
                 {kTime,
                  Param::signal("time", Unit::kSeconds, 0.1, {0, 60},
                                "The wait, read at each trigger and rounded up to a sample.")}},
      .outputs = {{.name = "out", .help = "The triggers, later.", .is_trigger = true}},
      .example = "trigger: hit, time: 20 ms",
      .create = create_node<TriggerDelay>,
  };
}

}  // namespace thrum
