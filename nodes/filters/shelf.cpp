// shelf: a first-order shelving filter (Valimaki and Reiss, "All About Audio Equalization").
#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/common/sleep_tracker.h"
#include "nodes/dsp/filters/first_order.h"
#include "nodes/dsp/filters/glide.h"

namespace thrum {
namespace {

enum { kIn, kMode, kFreq, kGain };
enum { kLow, kHigh };

struct ShelfState {
  SleepTracker sleep;
  std::array<float, 3> settings{};  // that `filter` is heading for
  Glide<float, 3> filter;
  float memory = 0;
};

class Shelf final : public SimpleNode<Shelf, ShelfState> {
 public:
  explicit Shelf(const Setup& setup)
      : rate_(setup.rate()), flat_(!setup.moves(kGain) && setup.number(kGain) == 1) {}

  void process(const Ports& io, Block block) noexcept override {
    const Signal& in = io.in(kIn);
    if (flat_) {
      state_.sleep = {};  // so that after an edit it starts afresh
      return io.out().copy(in, block.frames);
    }
    const int first = state_.sleep.first_frame(in, block);
    if (first == block.frames) return io.out().set(0);
    if (state_.sleep.wake()) state_.filter.jump(design(io, first));

    float* out = write_from(io.out(), first);
    for_each_grid_step(block, first, block.frames, [&](int begin, int end, bool on_grid) {
      if (on_grid) state_.filter.aim(design(io, begin), kGridFrames);
      // Local copies stay in registers, which `out` cannot alias.
      Glide<float, 3> filter = state_.filter;
      float memory = state_.memory;
      for (int frame = begin; frame < end; ++frame) {
        const auto [pole, direct, low] = filter.next();
        out[frame] = FirstOrder{pole, direct, low}.process(in[frame], memory);
      }
      state_.filter = filter;
      state_.memory = memory;
    });
    state_.sleep.observe(in, first, block);
    if (state_.sleep.may_sleep(block) && std::abs(state_.memory) < kInaudible) reset();
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    if (in[kIn] == 0.0F || in[kMode] == static_cast<float>(kHigh)) return in[kIn];
    const SteadyValue level = in[kIn];
    const SteadyValue gain = in[kGain];
    return level && gain ? SteadyValue(*level * *gain) : std::nullopt;
  }

 private:
  std::array<float, 3> design(const Ports& io, int frame) {
    const std::array settings{io.in(kMode)[frame], io.in(kFreq)[frame], io.in(kGain)[frame]};
    if (settings == state_.settings) return state_.filter.target();
    state_.settings = settings;
    const auto shelf = io.choice(kMode) == kLow ? low_shelf : high_shelf;
    const FirstOrder filter = shelf(settings[1], settings[2], rate_);
    return {filter.pole, filter.direct, filter.low};
  }

  double rate_;
  bool flat_;
};

}  // namespace

NodeType shelf_type() {
  return {
      .name = "shelf",
      .category = "filters",
      .help = "Raises or lowers the lows or the highs, with a gentle first-order slope.",
      .params = {{kIn, Param::audio("in", "The sound to filter.")},
                 {kMode, Param::choice("mode", {"low", "high"},
                                       "The side of `freq` that `gain` acts on.")},
                 {kFreq, Param::signal(
                             "freq", Unit::kHertz, 1000, {1, 96000},
                             "The middle of the slope, where the gain in dB is half of `gain`.")},
                 {kGain, Param::signal("gain", Unit::kGain, 1, {0.001, 1000},
                                       "The gain of the shelf. The other side stays at 0 dB.")}},
      .outputs = {{"out", "The filtered sound."}},
      .example = "in: source, mode: high, freq: 3 kHz, gain: -9 dB",
      .create = create_node<Shelf>,
  };
}

}  // namespace thrum
