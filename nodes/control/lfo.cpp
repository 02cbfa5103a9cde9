// lfo: slow waves, regular or random, to move other parameters.
#include <cmath>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "graph/node/signal_math.h"
#include "nodes/common/phase_accumulator.h"

namespace thrum {
namespace {

enum { kShape, kRate, kPhase, kWidth, kTrigger };
enum class Shape { kSine, kTriangle, kSaw, kSquare, kSteps, kRandom };

constexpr Signal kNoOffset;

struct LfoState {
  PhaseAccumulator cycle;
  bool started = false;
  std::uint32_t phase = 0;  // on the frame before
  float value = 0;
  float from = 0;
  float to = 0;
};

float regular_wave(Shape shape, std::uint32_t phase, float width) {
  if (shape == Shape::kSquare) return PhaseAccumulator::fraction(phase) < width ? 1 : -1;
  if (shape == Shape::kSaw)
    return static_cast<float>(2 * PhaseAccumulator::fraction(phase + (1U << 31)) - 1);
  return static_cast<float>(4 * std::abs(PhaseAccumulator::fraction(phase - (1U << 30)) - 0.5) - 1);
}

float glide(float from, float to, std::uint32_t phase) {
  const float x = static_cast<float>(static_cast<std::int32_t>(phase >> 8)) * 0x1p-24F;
  return from + (to - from) * (x * x * (3 - 2 * x));
}

class Lfo final : public SimpleNode<Lfo, LfoState> {
 public:
  explicit Lfo(const Setup& setup)
      : period_seconds_(1 / setup.rate()), is_control_rate_(setup.is_control_rate(0)) {}

  void process(const Ports& io, Block block) noexcept override {
    const auto shape = io.choice<Shape>(kShape);
    const bool is_random = shape >= Shape::kSteps;
    const PhaseAccumulator::Inputs inputs{io.in(kRate), is_random ? kNoOffset : io.in(kPhase),
                                          io.in(kTrigger), period_seconds_};
    float* out = io.out().write();
    if (shape == Shape::kSine && is_control_rate_)
      return state_.cycle.advance_as_control_sine(inputs, block, out);
    if (shape == Shape::kSine) return state_.cycle.advance_as_sine(inputs, block, out);

    alignas(64) PhaseAccumulator::Phases phases{};
    state_.cycle.advance(inputs, block, phases);
    if (is_random && stays_in_cycle(io, phases, block.frames)) {
      state_.phase = phases[block.frames - 1];
      if (shape == Shape::kSteps) return io.out().set(state_.value = state_.to);
      fill_eased(state_.from, state_.to, phases.data(), out, block.frames);
      state_.value = out[block.frames - 1];
      return;
    }
    bool flat = true;
    for (int i = 0; i < block.frames; ++i) {
      out[i] = is_random ? random_wave(shape, phases[i], io.in(kTrigger)[i] != 0)
                         : regular_wave(shape, phases[i], io.in(kWidth)[i]);
      flat = flat && out[i] == out[0];
    }
    if (flat) io.out().set(out[0]);
  }

 private:
  bool stays_in_cycle(const Ports& io, const PhaseAccumulator::Phases& phases, int frames) const {
    return state_.started && io.in(kTrigger).silent() && state_.phase <= phases[0] &&
           phases[0] <= phases[frames - 1] &&
           peak(io.in(kRate), frames) * period_seconds_ * frames < 0.5;
  }

  // Each cycle draws a value, and jumps or glides to it.
  float random_wave(Shape shape, std::uint32_t phase, bool restarted) {
    if (!state_.started) state_.value = static_cast<float>(random().bipolar());
    if (!state_.started || restarted || phase < state_.phase) {
      state_.from = state_.started && !restarted ? state_.to : state_.value;
      state_.to = static_cast<float>(random().bipolar());
    }
    state_.started = true;
    state_.phase = phase;
    return state_.value = shape == Shape::kSteps ? state_.to : glide(state_.from, state_.to, phase);
  }

  double period_seconds_;
  bool is_control_rate_;
};

}  // namespace

NodeType lfo_type() {
  return {
      .name = "lfo",
      .category = "control",
      .help = "A slow wave that swings ±1, to move other parameters. It is not band-limited.",
      .params = {{kShape,
                  Param::choice("shape", {"sine", "triangle", "saw", "square", "steps", "random"},
                                "In each cycle, steps jumps to a random value and random glides to "
                                "one.")},
                 {kRate, Param::signal("rate", Unit::kHertz, 1, {0, 2000}, "Cycles per second.")},
                 {kPhase, Param::signal(
                              "phase", Unit::kNone, 0, {-1000, 1000},
                              "In cycles. At 0 the regular shapes start by rising through zero.")},
                 {kWidth, Param::signal("width", Unit::kNone, 0.5, {0, 1},
                                        "The share of a square's cycle that is high.")},
                 {kTrigger, Param::trigger("trigger", "Restarts the cycle.")}},
      .outputs = {{"out", "The wave."}},
      .example = "shape: random, rate: 3 Hz",
      .create = create_node<Lfo>,
      .always_finite = true,
  };
}

}  // namespace thrum
