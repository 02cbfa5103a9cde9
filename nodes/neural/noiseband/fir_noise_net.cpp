// fir_noise_net: NoiseBandNet's network driving DDSP's time-varying FIR filter, which is the
// baseline of Barahona-Ríos, section 7.3.
#include "graph/node/node_type.h"
#include "nodes/dsp/synthesis/fir_noise.h"
#include "nodes/neural/noiseband/frame_player.h"
#include "nodes/neural/noiseband/noiseband_network.h"

namespace thrum {
namespace {

enum { kFile, kControls, kGain, kNoiseSeed };

class FirNoiseNet final : public BufferedNode<FirNoiseNet> {
 public:
  explicit FirNoiseNet(const Setup& setup)
      : network_(setup, kFile, kControls, NoiseSynth::kFir),
        player_(setup, network_.shape().rate, list_inputs(setup, kControls), 1),
        filter_(network_.shape().size),
        noise_seed_(setup.given(kNoiseSeed) ? setup.integer(kNoiseSeed) : -1) {}

  void seed(std::uint64_t value) noexcept override {
    Node::seed(noise_seed_ < 0 ? value : noise_seed_);
  }

  void process(const Ports& io, Block block) noexcept override {
    float* samples = io.out().write();
    player_.process(
        io, block, {samples, nullptr},
        [&](const float* rows, FramePlayer::Channels out) { render(rows, block.detail, out[0]); });
    const auto gain = static_cast<float>(network_.shape().gain);
    for (int frame = 0; frame < block.frames; ++frame) samples[frame] *= gain * io.in(kGain)[frame];
  }

  void reset() noexcept override {
    network_.reset();
    player_.reset();
    filter_.reset();
  }

  void continue_from(const FirNoiseNet& old) noexcept {
    network_.continue_from(old.network_);
    filter_.continue_from(old.filter_);
    if (!player_.continue_from(old.player_)) reset();
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kGain] == 0.0F);
  }

 private:
  void render(const float* rows, Detail detail, float* out) {
    const float* magnitudes = network_.advance(rows, player_.row_size(), detail);
    for (int row = 0; row < kBatchFrames; ++row) {
      std::array<float, kHop> noise;
      for (float& sample : noise) sample = static_cast<float>(random().bipolar());
      filter_.advance(magnitudes + row * network_.stride(), noise.data(), out + row * kHop);
    }
  }

  NoisebandNetwork network_;
  FramePlayer player_;
  FirNoise filter_;
  int noise_seed_;
};

}  // namespace

NodeType fir_noise_net_type() {
  return {
      .name = "fir_noise_net",
      .category = "neural",
      .help =
          "Plays a network that turns a few controls into a moving filter on white noise, as "
          "DDSP does. The sound follows the controls late by 5 ms and half the filter's length.",
      .params = {{kFile, Param::file("file", 1, "A model from `thrum train noiseband --synth fir`.")
                             .required()},
                 {kControls, Param::signal_list("controls", Unit::kNone, {0, 1}, kMaxControls,
                                                "One for each control of the model, in its order.")
                                 .required()},
                 {kGain, Param::signal("gain", Unit::kGain, 1, {-1000, 1000}, "Scales the sound.")},
                 {kNoiseSeed,
                  Param::integer("noise_seed", 0, {0, 1e9},
                                 "If given, it fixes the noise, whatever the patch's seed.")}},
      .outputs = {{"out", "The sound."}},
      .example = "file: fir.safetensors, controls: [0.7, 0.4]",
      .create = create_node<FirNoiseNet>,
  };
}

}  // namespace thrum
