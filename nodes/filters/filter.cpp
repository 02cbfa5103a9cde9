// filter: a two-pole state-variable filter. Independent filters run side by side in SIMD lanes.
#include <array>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/dsp/filters/svf.h"

namespace thrum {
namespace {

static_assert(kSvfMaxFrames >= kMaxFrames && kSvfGridFrames == kControlFrames);

enum { kIn, kMode, kFreq, kQ, kGain };

struct FilterState {
  SvfState svf;
  std::array<float, 4> settings{};  // as they have stood, with no input, for `idle_frames`
  int idle_frames = 0;
};

MaskedSignal view(const Signal& signal) { return {signal.at(0), signal.constant() ? 0 : ~0}; }

class Filter final : public SimpleNode<Filter, FilterState> {
 public:
  explicit Filter(const Setup& setup) : rate_(setup.rate()), freq_affine_(setup.affine(kFreq)) {}

  void process(const Ports& io, Block block) noexcept override {
    const std::array lane{Lane{this, io}};
    process_lanes(lane, block);
  }

  static void process_lanes(std::span<const Lane> lanes, Block block) noexcept {
    std::array<SvfLane, kMaxLanes> group;
    std::array<Signal*, kMaxLanes> quiet;  // outputs that will hold nothing but zeros
    std::size_t count = 0;
    std::size_t quiet_count = 0;
    for (const Lane& lane : lanes) {
      auto& filter = static_cast<Filter&>(*lane.node);
      const Ports& io = lane.io;
      if (filter.idle(io, block.frames)) {
        io.out().set(0);
      } else {
        if (io.in(kIn).silent() && filter.state_.svf.empty()) quiet[quiet_count++] = &io.out();
        group[count++] = {
            &filter.state_.svf, io.choice<SvfMode>(kMode), view(io.in(kIn)),
            view(io.in(kFreq)), view(io.in(kQ)),           view(io.in(kGain)),
            io.out().write(),   filter.freq_affine_.slope, filter.freq_affine_.offset};
      }
      if (count < group.size() && &lane != &lanes.back()) continue;
      run_svfs(std::span(group).first(count), filter.rate_, block.clock, block.frames);
      for (std::size_t i = 0; i < quiet_count; ++i) quiet[i]->set(0);
      count = quiet_count = 0;
    }
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kIn] == 0.0F);
  }

 private:
  // Whether running this block would change nothing at all.
  bool idle(const Ports& io, int frames) {
    if (!io.in(kIn).silent() || !io.in(kFreq).constant() || !io.in(kQ).constant() ||
        !io.in(kGain).constant()) {
      state_.idle_frames = 0;
      return false;
    }
    const float freq_hz = io.in(kFreq)[0] * freq_affine_.slope + freq_affine_.offset;
    const std::array settings{io.in(kMode)[0], freq_hz, io.in(kQ)[0], io.in(kGain)[0]};
    if (settings != state_.settings) state_ = {state_.svf, settings, 0};
    if (state_.idle_frames >= kSvfGridFrames) return state_.svf.empty() && !state_.svf.gliding();
    state_.idle_frames += frames;
    return false;
  }

  double rate_;
  Affine freq_affine_;
};

}  // namespace

NodeType filter_type() {
  return {
      .name = "filter",
      .category = "filters",
      .help =
          "A two-pole state-variable filter. Its magnitude follows the analogue filter's at every "
          "rate, and it stays stable under any modulation, which it follows every 16 frames.",
      .params = {{kIn, Param::audio("in", "The sound to filter.")},
                 {kMode,
                  Param::choice("mode",
                                {"lowpass", "highpass", "bandpass", "notch", "allpass", "peak"},
                                "A bandpass has a gain of 1 at its centre.")},
                 {kFreq, Param::signal("freq", Unit::kHertz, 1000, {kSvfMinHz, kSvfMaxHz},
                                       "The cutoff or centre.")
                             .control_rate()},
                 {kQ, Param::signal("q", Unit::kNone, 0.7071, {0.01, 10000},
                                    "Resonance: the centre over the bandwidth.")},
                 {kGain, Param::signal("gain", Unit::kGain, 1, {0.001, 1000},
                                       "In peak mode, the gain at the centre.")}},
      .outputs = {{"out", "The filtered sound."}},
      .example = "in: source, mode: bandpass, freq: 2 kHz, q: 4",
      .create = create_node<Filter>,
      .process_lanes = Filter::process_lanes,
  };
}

}  // namespace thrum
