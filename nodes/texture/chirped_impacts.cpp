// chirped_impacts: scatters the chirped impact of Moffat and Reiss, "Perceptual Evaluation of
// Synthesized Sound Effects", table 1: a decaying sine whose frequency moves in a straight line.
#include "nodes/texture/tone_impacts.h"

namespace thrum {
namespace {

enum { kFreq = particle::kOwn, kDecay, kRise, kRiseRange };

class ChirpedImpacts final : public ToneImpacts {
 public:
  using ToneImpacts::ToneImpacts;

  std::unique_ptr<Node> clone() const override { return std::make_unique<ChirpedImpacts>(*this); }

 private:
  void add(const Ports& io, Impact& impact) noexcept override {
    const auto in = [&](int param) { return io.in(param)[impact.frame]; };
    ring(impact, {.freq_hz = in(kFreq),
                  .decay_seconds = in(kDecay),
                  .rise = in(kRise)*draw_factor(impact.random, in(kRiseRange))});
  }
};

}  // namespace

NodeType chirped_impacts_type() {
  return {
      .name = "chirped_impacts",
      .category = "texture",
      .help =
          "Scatters bubbles and drips. Each impact is a decaying sine that glides in frequency, "
          "with its own level, pitch, decay and place.",
      .params = particle_params().add(
          {{kFreq,
            Param::signal("freq", Unit::kHertz, 1000, {1, 96000}, "Where an impact starts.")},
           {kDecay,
            Param::signal("decay", Unit::kSeconds, 0.05, {1e-5, 60}, "The time to fall 60 dB.")},
           {kRise,
            Param::signal("rise", Unit::kNone, 0.3, {-1, 100},
                          "The share of its first frequency that an impact gains over its decay "
                          "time; below 0 it sinks. It ends early at Nyquist or 0 Hz.")},
           {kRiseRange,
            Param::signal("rise_range", Unit::kNone, 1, {1, 32},
                          "Each impact's rise is drawn within this factor either way.")}}),
      .outputs = particle_outputs(),
      .example =
          "rate: 80, trigger: hit, count: 12, freq: 1200 Hz, pitch_range: 12 st, decay_tilt: -1, "
          "gain: -14 dB, gain_range: 20 dB",
      .create = create_node<ChirpedImpacts>,
  };
}

}  // namespace thrum
