// noise: white, pink, brown or velvet.
#include <cmath>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "graph/node/signal_math.h"
#include "nodes/dsp/filters/tilt.h"
#include "nodes/dsp/synthesis/generators.h"

namespace thrum {
namespace {

enum { kColor, kGain, kDensity };
enum class Color { kWhite, kPink, kBrown, kVelvet };

struct NoiseState {
  bool started = false;
  std::uint64_t key = 0;
  Color color = Color::kWhite;
  Tilt::Memory tilt{};
  double cell = 1;  // how far through a velvet impulse's share of time
  double due = 0;   // where in it the impulse falls; 2 once it has
};

class Noise final : public SimpleNode<Noise, NoiseState> {
 public:
  // The spectral density, not the height of the samples, is the same at every rate. The gains give
  // pink and brown noise an RMS of about -14 dB, which keeps their peaks under full scale.
  explicit Noise(const Setup& setup)
      : rate_(setup.rate()),
        amplitude_(std::sqrt(rate_ / kReferenceRate)),
        pink_(Tilt::pink(rate_, 0.58)),
        brown_(Tilt::brown(rate_, 0.16)) {}

  void process(const Ports& io, Block block) noexcept override {
    if (!state_.started) state_ = {.started = true, .key = random().bits()};
    const auto color = io.choice<Color>(kColor);
    if (color != state_.color) state_.tilt = {};
    state_.color = color;

    if (color == Color::kWhite && io.in(kGain).silent()) return io.out().set(0);
    if (color == Color::kVelvet) {
      velvet(io.in(kDensity), io.out().write_zeros(), block.frames);
    } else {
      float* samples = io.out().write();
      const std::uint64_t era = block.clock >> 32;
      fill_white_noise(era == 0 ? state_.key : derive_seed(state_.key, era),
                       static_cast<std::uint32_t>(block.clock), amplitude_, samples, block.frames);
      if (color == Color::kPink) pink_.run(state_.tilt, samples, block.frames);
      if (color == Color::kBrown) brown_.run(state_.tilt, samples, block.frames);
    }
    scale(io.out(), io.in(kGain), block.frames);
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kGain] == 0.0F);
  }

 private:
  // One impulse of random sign at a random place in each cell of 1 / density seconds.
  void velvet(const Signal& density, float* out, int frames) {
    const auto height = static_cast<float>(rate_ / kReferenceRate);
    for (int i = 0; i < frames; ++i) {
      for (state_.cell += density[i] / rate_;; state_.cell -= 1) {
        if (state_.due > 0 && state_.due <= std::min(state_.cell, 1.0)) {
          out[i] += (random().bits() & 1) != 0 ? height : -height;
          state_.due = 2;
        }
        if (state_.cell <= 1) break;
        state_.due = 1 - random().uniform();
      }
    }
  }

  double rate_;
  float amplitude_;
  Tilt pink_;
  Tilt brown_;
};

}  // namespace

NodeType noise_type() {
  return {
      .name = "noise",
      .category = "sources",
      .help =
          "Noise that does not repeat. At 48 kHz white noise is uniform within ±1 and velvet "
          "impulses are ±1; other rates keep the level in the audible band.",
      .params = {{kColor,
                  Param::choice("color", {"white", "pink", "brown", "velvet"},
                                "Pink falls 3 dB an octave and brown 6; velvet is sparse clicks.")},
                 {kGain, Param::signal("gain", Unit::kGain, 1, {-1000, 1000}, "Scales the noise.")},
                 {kDensity, Param::signal("density", Unit::kHertz, 2000, {0, 48000},
                                          "Velvet impulses per second.")}},
      .outputs = {{"out", "The noise."}},
      .example = "color: pink, gain: -6 dB",
      .create = create_node<Noise>,
      .always_finite = true,
  };
}

}  // namespace thrum
