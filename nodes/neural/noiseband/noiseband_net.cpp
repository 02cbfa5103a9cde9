// noiseband_net: a trained NoiseBandNet (Barahona-Ríos, "Deep learning for the synthesis of sound
// effects", chapter 7), played live.
#include "nodes/neural/noiseband/band_player.h"
#include "nodes/neural/noiseband/noiseband_network.h"

namespace thrum {
namespace {

enum { kFile, kControls, kShared };

class NoisebandNet final : public BufferedNode<NoisebandNet> {
 public:
  explicit NoisebandNet(const Setup& setup)
      : network_(setup, kFile, kControls, NoiseSynth::kBands),
        player_(setup, kShared, kControls, network_.shape().size, network_.shape().rate,
                network_.shape().gain) {}

  void process(const Ports& io, Block block) noexcept override {
    player_.process(io, block, random(), [&](const float* controls, int stride) {
      return network_.advance(controls, stride, block.detail);
    });
  }

  void reset() noexcept override {
    network_.reset();
    player_.reset();
  }

  void continue_from(const NoisebandNet& old) noexcept {
    network_.continue_from(old.network_);
    if (!player_.continue_from(old.player_)) reset();
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[int{kShared} + BandPlayer::kGain] == 0.0F);
  }

 private:
  NoisebandNetwork network_;
  BandPlayer player_;
};

}  // namespace

NodeType noiseband_net_type() {
  return {
      .name = "noiseband_net",
      .category = "neural",
      .help =
          "Plays a NoiseBandNet: a network that turns a few controls into the levels of narrow "
          "bands of noise. The sound follows the controls 5 ms late.",
      .params = BandPlayer::after(
          {{kFile, Param::file("file", 1, "A model from `thrum train noiseband`.").required()},
           {kControls, Param::signal_list("controls", Unit::kNone, {0, 1}, kMaxControls,
                                          "One for each control of the model, in its order.")
                           .required()}}),
      .outputs = BandPlayer::outputs(),
      .example = "file: noiseband.safetensors, controls: [0.7, 0.4]",
      .create = create_node<NoisebandNet>,
  };
}

}  // namespace thrum
