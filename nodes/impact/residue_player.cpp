// residue_player: the recorded part of a modal impact (Barahona-Rios, thesis, equation 4.1).
#include "nodes/common/playback.h"

namespace thrum {
namespace {

class ResiduePlayer final : public BufferedNode<ResiduePlayer> {
 public:
  explicit ResiduePlayer(const Setup& setup) : playback_(setup) {}

  void process(const Ports& io, Block block) noexcept override {
    const Signal& trigger = io.in(Playback::kTrigger);
    playback_.open(io, playback_.active() || !trigger.silent());
    for_each_hit(trigger, block, [&](int begin, int end, float velocity) {
      if (velocity != 0) playback_.start(io, begin, random());
      playback_.play(io, begin, end);
    });
  }

  void reset() noexcept override { playback_.reset(); }
  void continue_from(const ResiduePlayer& old) noexcept { playback_.continue_from(old.playback_); }
  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return playback_.steady_value(in);
  }
  double gap_seconds() const noexcept override { return playback_.gap_seconds(); }

 private:
  Playback playback_;
};

}  // namespace

NodeType residue_player_type() {
  return {
      .name = "residue_player",
      .category = "impact",
      .help =
          "Plays what is left of a recorded impact once its modes are taken out. At a rate of "
          "1 it gives the file's own samples from the trigger's frame, in step with a "
          "`resonator_bank`.",
      .params = Playback::params(Param::file("file", 1, "The residue, as an audio file."), 16),
      .outputs = Playback::outputs(),
      .example = "file: sample.wav, trigger: hit, rate_spread: 1 %, gain_spread: 20 %",
      .create = create_node<ResiduePlayer>,
  };
}

}  // namespace thrum
