// noise_bands: NoiseBandNet's filterbank with no network, its levels set by the patch.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "nodes/neural/noiseband/band_player.h"

namespace thrum {
namespace {

enum { kLevels, kBands, kShared };

constexpr double kRate = 44100;

int band_count(const Setup& setup) {
  const int bands = setup.integer(kBands);
  if (!is_band_count(bands)) setup.fail(kBands, fmt::format("{} is not a power of two", bands));
  if (setup.list_size(kLevels) < 1 || setup.list_size(kLevels) > bands) {
    setup.fail(kLevels, fmt::format("{} bands take from 1 to {} levels, not {}", bands, bands,
                                    setup.list_size(kLevels)));
  }
  return bands;
}

// Gives level 1 the spectral density of the noise node.
double unit_gain(int bands) {
  return std::numbers::inv_sqrt3 * std::sqrt(kRate / kReferenceRate) /
         NoiseBank::shared(bands)->total_rms();
}

class NoiseBands final : public BufferedNode<NoiseBands> {
 public:
  explicit NoiseBands(const Setup& setup)
      : bands_(band_count(setup)),
        first_level_(setup.list_start(kLevels)),
        levels_(setup.list_size(kLevels)),
        player_(setup, kShared, kLevels, bands_, kRate, unit_gain(bands_)),
        amplitudes_(kBatchFrames * bands_) {}

  void process(const Ports& io, Block block) noexcept override {
    player_.process(io, block, random(), [this](const float* levels, int stride) {
      for (int row = 0; row < kBatchFrames; ++row) {
        spread(levels + row * stride, &amplitudes_[row * bands_]);
      }
      return amplitudes_.data();
    });
  }

  void reset() noexcept override { player_.reset(); }

  void continue_from(const NoiseBands& old) noexcept {
    if (!player_.continue_from(old.player_)) reset();
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    const auto is_zero = [](SteadyValue level) { return level == 0.0F; };
    return quiet_if(is_zero(in[int{kShared} + BandPlayer::kGain]) ||
                    std::ranges::all_of(in.subspan(first_level_, levels_), is_zero));
  }

  double gap_seconds() const noexcept override { return kControlDelay / kRate; }

 private:
  void spread(const float* levels, float* amplitudes) const {
    const float step = (levels_ - 1.0F) / (bands_ - 1.0F);
    for (int band = 0; band < bands_; ++band) {
      const int below = static_cast<int>(band * step);
      const float above = levels[std::min(below + 1, levels_ - 1)];
      amplitudes[band] = levels[below] + (above - levels[below]) * (band * step - below);
    }
  }

  int bands_;
  int first_level_;
  int levels_;
  BandPlayer player_;
  std::vector<float> amplitudes_;
};

}  // namespace

NodeType noise_bands_type() {
  return {
      .name = "noise_bands",
      .category = "neural",
      .help =
          "Narrow bands of noise, each with a level of its own. Half of them are evenly spaced "
          "up to 5.5 kHz, and the rest rise by equal ratios to 22 kHz. The noise loops every 3 s, "
          "and follows its levels 5 ms late.",
      .params = BandPlayer::after(
          {{kLevels,
            Param::signal_list("levels", Unit::kGain, {-1000, 1000}, kCarriers,
                               "From the lowest band to the highest. Fewer levels than bands are "
                               "spread evenly and joined by lines. All at 1 give white noise.")
                .required()},
           {kBands,
            Param::integer("bands", kCarriers, {kMinBands, kCarriers}, "A power of two.")}}),
      .outputs = BandPlayer::outputs(),
      .example = "levels: [1, 0.1, 0.4, 0.05, 0], top_k: 100, shift_start: 30, shift_step: 3",
      .create = create_node<NoiseBands>,
  };
}

}  // namespace thrum
