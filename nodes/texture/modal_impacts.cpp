// modal_impacts: scatters the modal impact of Moffat and Reiss, "Perceptual Evaluation of
// Synthesized Sound Effects", table 1: a sum of decaying sines.
#include "nodes/texture/tone_impacts.h"

namespace thrum {
namespace {

enum { kModes = particle::kOwn, kDetune, kRipple };

class ModalImpacts final : public ToneImpacts {
 public:
  explicit ModalImpacts(const Setup& setup) : ToneImpacts(setup) {
    for (const std::vector<double>& row : setup.table(kModes)) {
      modes_.push_back({.freq_hz = row[0], .decay_seconds = row[1], .gain = row[2]});
    }
  }

  std::unique_ptr<Node> clone() const override { return std::make_unique<ModalImpacts>(*this); }

 private:
  void add(const Ports& io, Impact& impact) noexcept override {
    for (Tone mode : modes_) {
      mode.freq_hz *= draw_factor(impact.random, io.in(kDetune)[impact.frame]);
      mode.gain *= draw_factor(impact.random, io.in(kRipple)[impact.frame]);
      ring(impact, mode);
    }
  }

  std::vector<Tone> modes_;
};

}  // namespace

NodeType modal_impacts_type() {
  return {
      .name = "modal_impacts",
      .category = "texture",
      .help =
          "Scatters small ringing objects, such as pebbles, shards or drops on a roof. Each impact "
          "is a sum of decaying sines, with its own level, pitch, decay and place.",
      .params = particle_params().add(
          {{kModes,
            Param::table(
                "modes",
                {Param::number("freq", Unit::kHertz, 1000, {1, 96000}, "The frequency.").required(),
                 Param::number("decay", Unit::kSeconds, 0.05, {1e-5, 60},
                               "The time to fall 60 dB."),
                 Param::number("gain", Unit::kGain, 1, {-1000, 1000}, "The amplitude.")},
                256, "The modes of one impact. Those above Nyquist are dropped.")
                .required()},
           {kDetune, Param::signal(
                         "detune",
                         Unit::kRatio, 1, {1, 4},
                         "Each impact moves each mode's frequency within this factor either way.")},
           {kRipple, Param::signal("ripple", Unit::kGain, 1, {1, 100},
                                   "The same for each mode's gain, such as 6 dB.")}}),
      .outputs = particle_outputs(),
      .example =
          "rate: 60, trigger: hit, count: 12, gain: -18 dB, gain_range: 20 dB, pitch_range: 5 st, "
          "modes: [{freq: 1900 Hz, decay: 60 ms}, {freq: 4300 Hz, decay: 30 ms, gain: -4 dB}]",
      .create = create_node<ModalImpacts>,
  };
}

}  // namespace thrum
