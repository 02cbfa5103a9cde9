// oscillator: band-limited waves, for AM, FM and phase modulation through wires.
#include <cmath>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "graph/node/signal_math.h"
#include "nodes/common/phase_accumulator.h"
#include "nodes/dsp/synthesis/edges.h"

namespace thrum {
namespace {

enum { kShape, kFreq, kGain, kPhase, kWidth, kTrigger };
enum class Shape { kSine, kTriangle, kSaw, kSquare };

struct OscillatorState {
  PhaseAccumulator cycle;
  bool started = false;
  float offset = 0;  // `phase` on the frame before
};

class Oscillator final : public SimpleNode<Oscillator, OscillatorState> {
 public:
  explicit Oscillator(const Setup& setup) : period_seconds_(1 / setup.rate()) {
    if (setup.moves(kShape) || static_cast<Shape>(setup.integer(kShape)) != Shape::kSine) {
      edges_ = setup.shared<Edges>("", [] { return Edges(); });
    }
  }

  void process(const Ports& io, Block block) noexcept override {
    const Signal& freq = io.in(kFreq);
    const Signal& offset = io.in(kPhase);
    const PhaseAccumulator::Inputs inputs{freq, offset, io.in(kTrigger), period_seconds_};
    const auto shape = io.choice<Shape>(kShape);
    float* out = io.out().write();
    if (!state_.started) state_.offset = offset[0];

    if (shape == Shape::kSine) {
      state_.cycle.advance_as_sine(inputs, block, out);
      if (peak(freq, block.frames) * period_seconds_ >= 0.5) {
        for (int i = 0; i < block.frames; ++i) {
          if (std::abs(freq[i]) * period_seconds_ >= 0.5) out[i] = 0;
        }
      }
    } else {
      alignas(64) PhaseAccumulator::Phases phases{};
      state_.cycle.advance(inputs, block, phases);
      wave(io, block.frames, phases, out);
    }
    state_.started = true;
    state_.offset = offset[block.frames - 1];
    scale(io.out(), io.in(kGain), block.frames);
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kGain] == 0.0F);
  }

 private:
  // Like the sine, each wave rises through zero at phase 0. Above Nyquist only its mean is left.
  void wave(const Ports& io, int frames, PhaseAccumulator::Phases& phases, float* out) const {
    constexpr float kNyquist = 0.5;
    const auto shape = io.choice<Shape>(kShape);
    const Signal& offset = io.in(kPhase);
    const Signal& width = io.in(kWidth);
    alignas(64) std::array<float, kMaxFrames> speeds{};
    deliver(io.in(kFreq), speeds.data(), frames);
    const auto period = static_cast<float>(period_seconds_);
    for (float& speed : speeds) speed *= period;
    speeds[0] += offset[0] - state_.offset;
    for (int i = 1; !offset.constant() && i < frames; ++i) speeds[i] += offset[i] - offset[i - 1];
    int too_fast = 0;
    for (float& speed : speeds) {
      speed = std::abs(speed);
      too_fast += speed >= kNyquist ? 1 : 0;
      speed = speed >= kNyquist ? kNyquist : speed;
    }

    const Edges::Cycle cycle{phases.data(), speeds.data(), frames};
    if (shape == Shape::kTriangle) {
      edges_->triangle(cycle, out);
    } else if (shape == Shape::kSaw) {
      for (std::uint32_t& phase : phases) phase += 1U << 31;
      edges_->saw(cycle, out);
    } else {
      alignas(64) std::array<float, kMaxFrames> rise;
      edges_->saw(cycle, rise.data());
      for (int i = 0; i < frames; ++i) phases[i] -= static_cast<std::uint32_t>(width[i] * 0x1p32);
      edges_->saw(cycle, out);
      for (int i = 0; i < frames; ++i) out[i] = out[i] - rise[i] + (2 * width[i] - 1);
    }
    for (int i = 0; too_fast > 0 && i < frames; ++i) {
      if (speeds[i] == kNyquist) out[i] = shape == Shape::kSquare ? 2 * width[i] - 1 : 0;
    }
  }

  double period_seconds_;
  std::shared_ptr<const Edges> edges_;
};

}  // namespace

NodeType oscillator_type() {
  return {
      .name = "oscillator",
      .category = "sources",
      .help =
          "A band-limited tone that swings ±1. Saws and squares ripple past that at their edges, "
          "and a tone above Nyquist is silent.",
      .params =
          {{kShape, Param::choice("shape", {"sine", "triangle", "saw", "square"}, "The waveform.")},
           {kFreq, Param::signal("freq", Unit::kHertz, 440, {-96000, 96000},
                                 "Wire a signal for FM; below zero the wave runs backwards.")},
           {kGain, Param::signal("gain", Unit::kGain, 1, {-1000, 1000}, "Wire a signal for AM.")},
           {kPhase, Param::signal("phase", Unit::kNone, 0, {-1000, 1000},
                                  "In cycles; wire a signal for phase modulation.")},
           {kWidth, Param::signal("width", Unit::kNone, 0.5, {0.001, 0.999},
                                  "The share of a square's cycle that is high.")},
           {kTrigger, Param::trigger("trigger", "Restarts the cycle.")}},
      .outputs = {{"out", "The tone."}},
      .example = "shape: saw, freq: 220 Hz, gain: -12 dB",
      .create = create_node<Oscillator>,
      .always_finite = true,
  };
}

}  // namespace thrum
