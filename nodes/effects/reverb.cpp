// reverb: a small algorithmic room. nodes/dsp/effects/reverb_tank.h explains the network.
#include <numbers>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/common/sleep_tracker.h"
#include "nodes/dsp/effects/reverb_tank.h"

namespace thrum {
namespace {

enum { kIn, kDecay, kSize, kDamping, kPredelay, kMix };

constexpr Range kSizes{0.1, 4};
constexpr Range kPredelays{0, 0.5};

ReverbTank make_tank(const Setup& setup) {
  const double size = setup.moves(kSize) ? kSizes.max : setup.number(kSize);
  const double predelay = setup.moves(kPredelay) ? kPredelays.max : setup.number(kPredelay);
  setup.claim_memory(ReverbTank::bytes(setup.rate(), size, predelay));
  return {setup.rate(), size, predelay};
}

class Reverb final : public BufferedNode<Reverb> {
 public:
  explicit Reverb(const Setup& setup)
      : rate_(setup.rate()),
        used_{setup.used(0), setup.used(1), setup.used(2)},
        tank_(make_tank(setup)),
        memory_frames_(tank_.memory_frames()) {}

  void process(const Ports& io, Block block) noexcept override {
    const int first = state_.sleep.first_frame(io.in(kIn), block);
    for (int port = 0; port < 3; ++port) {
      if (used_[port] && first == block.frames) io.out(port).set(0);
      if (used_[port] && first < block.frames) write_from(io.out(port), first);
    }
    if (first == block.frames) return;
    state_.sleep.wake();

    for (int begin = first; begin < block.frames;) {
      const int end = std::min(block.frames, begin + ReverbTank::kChunkFrames - state_.phase);
      exchange(io, begin, end);
      if (state_.phase == ReverbTank::kChunkFrames) run_tank(io, end - 1);
      begin = end;
    }
    if (state_.sleep.may_sleep(block, memory_frames_)) reset();
  }

  void reset() noexcept override {
    tank_.reset();
    state_ = {};
  }

  void continue_from(const Reverb& old) noexcept {
    tank_.continue_from(old.tank_);
    state_ = old.state_;
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kIn] == 0.0F);
  }

  double gap_seconds() const noexcept override {
    return state_.sleep.awake() ? memory_frames_ / rate_ : 0;
  }

 private:
  struct State {
    SleepTracker sleep;
    int phase = 0;
    ReverbTank::Chunk dry{};
    std::array<ReverbTank::Chunk, 3> wet{};  // for each output
  };

  // Gathers the tank's next input while playing its last output.
  void exchange(const Ports& io, int begin, int end) {
    const int count = end - begin;
    const auto piece = [&](const Signal& signal, float* into) {
      signal.constant() ? std::fill_n(into, count, signal[0])
                        : std::copy_n(signal.at(begin), count, into);
    };
    float* dry = &state_.dry[state_.phase];
    ReverbTank::Chunk mix;
    piece(io.in(kIn), dry);
    piece(io.in(kMix), mix.data());
    state_.sleep.observe(std::span(dry, count));
    for (int port = 0; port < 3; ++port) {
      if (!used_[port]) continue;
      float* out = io.out(port).write() + begin;
      const float* wet = &state_.wet[port][state_.phase];
      for (int i = 0; i < count; ++i) out[i] = (1 - mix[i]) * dry[i] + mix[i] * wet[i];
    }
    state_.phase += end - begin;
  }

  void run_tank(const Ports& io, int frame) {
    const auto [left, right] =
        tank_.process(state_.dry, {io.in(kDecay)[frame], io.in(kDamping)[frame],
                                   io.in(kSize)[frame], io.in(kPredelay)[frame]});
    // The two sides are unrelated, so their powers add.
    for (std::size_t i = 0; i < left.size(); ++i) {
      state_.wet[0][i] = (left[i] + right[i]) * (1 / std::numbers::sqrt2_v<float>);
    }
    state_.wet[1] = left;
    state_.wet[2] = right;
    state_.sleep.observe(tank_.level(), 0);
    state_.phase = 0;
  }

  double rate_;
  std::array<bool, 3> used_;
  ReverbTank tank_;
  int memory_frames_;
  State state_;
};

}  // namespace

NodeType reverb_type() {
  return {
      .name = "reverb",
      .category = "effects",
      .help =
          "A smooth, dense room from a feedback delay network. Undamped, the reverberation "
          "has the energy of the input at any decay and size. Changes crossfade in 30 ms.",
      .params =
          {{kIn, Param::audio("in", "The sound in the room.")},
           {kDecay, Param::signal("decay", Unit::kSeconds, 1.5, {0.05, 60},
                                  "The time in which the lows, to about 500 Hz, fall 60 dB.")},
           {kSize, Param::signal("size", Unit::kNone, 1, kSizes,
                                 "Scales the room: 0.25 is a bedroom, 1 a hall and 3 a cathedral. "
                                 "While it moves, the tail dies sooner.")},
           {kDamping,
            Param::signal("damping", Unit::kNone, 0.3, {0, 1},
                          "Makes the highs decay faster: 1 + 4 * damping times as fast at 5 kHz.")},
           {kPredelay, Param::signal("predelay", Unit::kSeconds, 0, kPredelays,
                                     "Added to the 4 ms before the first echo.")},
           {kMix, Param::signal("mix", Unit::kNone, 0.25, {0, 1},
                                "Fades from the input alone, at 0, to the reverberation alone.")}},
      .outputs = {{"out", "The mix, in mono."},
                  {"left", "The mix, with the left of the room."},
                  {"right", "The mix, with the right of the room."}},
      .example = "in: source, decay: 0.6 s, size: 0.5",
      .create = create_node<Reverb>,
  };
}

}  // namespace thrum
