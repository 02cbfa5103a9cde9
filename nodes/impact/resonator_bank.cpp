// resonator_bank: filter-based modal synthesis, after chapter 4 of Adrián Barahona-Ríos's thesis
// (University of York, 2023), with a decay for each mode and a level of detail.
//
// Retuning the filters for a new hit would bend the one that still rings. So a hit that needs
// other frequencies or decays gets a layer of its own, which takes the input from then on.
#include <algorithm>
#include <cmath>
#include <utility>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/impact/mode_layer.h"

namespace thrum {
namespace {

static_assert(ModeGroup::kDriftFrames == kMaxFrames);

enum {
  kIn,
  kModes,
  kTrigger,
  kPitch,
  kStretch,
  kDamping,
  kDetail,
  kFreqSpread,
  kDecaySpread,
  kGainSpread,
  kLevelSpread,
  kOnset,
  kLayers
};

std::shared_ptr<const ModeSet> read_modes(const Setup& setup) {
  std::vector<Mode> modes;
  for (const std::vector<double>& row : setup.table(kModes)) {
    modes.push_back({row[0], row[1], row[2], row[3]});
  }
  return std::make_shared<const ModeSet>(modes);
}

int layers_needed(const Setup& setup) {
  const auto spreads = [&](int param) { return setup.moves(param) || setup.number(param) != 0; };
  const bool hits_differ =
      spreads(kFreqSpread) || spreads(kDecaySpread) || setup.moves(kPitch) || setup.moves(kStretch);
  return hits_differ && setup.given(kTrigger) ? setup.integer(kLayers) : 1;
}

class ResonatorBank final : public BufferedNode<ResonatorBank> {
 public:
  explicit ResonatorBank(const Setup& setup) : set_(read_modes(setup)) {
    const int layers = layers_needed(setup);
    setup.claim_memory(layers * ModeLayer::bytes(set_->modes.size()));
    layers_.assign(layers, ModeLayer(*set_, setup.rate()));
    work_.resize(layers * (set_->modes.size() / ModeGroup::kSize + 1));
  }

  void process(const Ports& io, Block block) noexcept override {
    if (block.clock % kMaxFrames == 0) {
      for (ModeLayer& layer : layers_) layer.tick(block.detail);
    }
    io.out().set(0);
    int done = 0;
    const auto ring_until = [&](int frame) { ring(io, std::exchange(done, frame), frame); };
    for_each_hit(io.in(kTrigger), block, [&](int begin, int end, float velocity) {
      if (velocity != 0) {
        ring_until(begin);
        start_hit(io, begin);
      }
      for_each_grid_step(block, begin, end, [&](int frame, int /*stop*/, bool on_grid) {
        if (started_ && !on_grid) return;
        const ModeLayer::Controls now = controls_at(io, frame);
        if (started_ && now == layers_[newest_].controls()) return;
        ring_until(frame);
        apply_controls(now);
      });
    });
    ring_until(block.frames);
  }

  void reset() noexcept override {
    for (ModeLayer& layer : layers_) layer.reset();
    newest_ = 0;
    started_ = false;
  }

  // Modes are matched by row, or by frequency when rows have come or gone.
  void continue_from(const ResonatorBank& old) noexcept {
    reset();
    for (std::size_t i = 0; i < old.layers_.size(); ++i) {
      // The newest goes last, so that its draws are the ones kept where layers must be shared.
      const std::size_t index = (old.newest_ + 1 + i) % old.layers_.size();
      const ModeLayer& from = old.layers_[index];
      if (!from.ringing() && index != old.newest_) continue;
      newest_ = index % layers_.size();
      layers_[newest_].continue_from(from);
      for_each_match(*old.set_, [&](int mode, int old_mode) {
        layers_[newest_].continue_mode(mode, from, old_mode);
      });
    }
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kIn] == 0.0F);
  }

 private:
  template <class Visit>
  void for_each_match(const ModeSet& old, Visit visit) const {
    if (old.modes.size() == set_->modes.size()) {
      for (std::size_t row = 0; row < old.modes.size(); ++row) {
        visit(set_->of_row[row], old.of_row[row]);
      }
      return;
    }
    auto theirs = old.chain.begin();
    for (const ModeSet::Link& ours : set_->chain) {
      const double freq_hz = set_->modes[ours.mode].freq_hz;
      while (theirs != old.chain.end() && old.modes[theirs->mode].freq_hz < freq_hz) ++theirs;
      if (theirs == old.chain.end()) return;
      if (old.modes[theirs->mode].freq_hz == freq_hz) visit(ours.mode, (theirs++)->mode);
    }
  }

  ModeLayer::Controls controls_at(const Ports& io, int frame) const {
    // The margin keeps 10 % of 100 modes from being rounded up to 11.
    const double kept = std::ceil(io.in(kDetail)[frame] * (1 - 1e-6) * set_->modes.size());
    return {io.in(kPitch)[frame], io.in(kStretch)[frame], io.in(kDamping)[frame],
            io.in(kOnset)[frame], std::max(1, static_cast<int>(kept))};
  }

  // Earlier hits keep their pitch and stretch.
  void apply_controls(const ModeLayer::Controls& now) {
    for (ModeLayer& layer : layers_) {
      ModeLayer::Controls controls = layer.controls();
      controls.damping = now.damping;
      controls.kept = now.kept;
      layer.set_controls(&layer == &layers_[newest_] ? now : controls);
    }
    started_ = true;
  }

  void start_hit(const Ports& io, int frame) {
    const ModeLayer::Controls now = controls_at(io, frame);
    const ModeLayer::Spreads spreads{io.in(kFreqSpread)[frame], io.in(kDecaySpread)[frame],
                                     io.in(kGainSpread)[frame], io.in(kLevelSpread)[frame]};
    // Gains act on the input, so new ones leave the ringing as it is.
    const ModeLayer& last = layers_[newest_];
    if (spreads.freq != 0 || spreads.decay != 0 || last.detuned() ||
        now.pitch != last.controls().pitch || now.stretch != last.controls().stretch) {
      newest_ = free_layer();
    }
    layers_[newest_].draw(spreads, random());
    apply_controls(now);
  }

  // When all are ringing, the quietest joins the one that is nearest in pitch. Its modes keep
  // their amplitude and phase, so nothing clicks.
  std::size_t free_layer() {
    const auto idle = std::ranges::find_if_not(layers_, &ModeLayer::ringing);
    if (idle != layers_.end()) return idle - layers_.begin();
    if (layers_.size() == 1) return 0;
    const auto quietest = std::ranges::min_element(layers_, {}, &ModeLayer::power);
    const auto distance = [&](const ModeLayer& layer) {
      if (&layer == &*quietest) return INFINITY;
      return std::abs(std::log(layer.controls().pitch / quietest->controls().pitch));
    };
    std::ranges::min_element(layers_, {}, distance)->absorb(*quietest);
    return quietest - layers_.begin();
  }

  void ring(const Ports& io, int begin, int end) {
    if (begin == end) return;
    const Signal& in = io.in(kIn);
    std::array<float, kMaxFrames> steady;
    if (in.constant() && !in.silent()) steady.fill(in[0]);
    const float* input = in.constant() ? steady.data() : in.at(begin);
    const bool fed =
        !in.silent() && std::any_of(input, input + end - begin, [](float x) { return x != 0; });

    ModeGroup** last = layers_[newest_].gather(work_.data(), fed);
    const std::size_t driven = fed ? last - work_.data() : 0;
    for (ModeLayer& layer : layers_) {
      if (&layer != &layers_[newest_]) last = layer.gather(last, false);
    }
    if (last == work_.data()) return;
    float* out = io.out().constant() ? io.out().write_zeros() : io.out().write();
    ring_modes({work_.data(), last}, driven, input, out + begin, end - begin);
  }

  std::shared_ptr<const ModeSet> set_;
  std::vector<ModeLayer> layers_;
  std::vector<ModeGroup*> work_;  // scratch
  std::size_t newest_ = 0;
  bool started_ = false;
};

Param spread(std::string name, double max, std::string help) {
  return Param::signal(std::move(name), Unit::kNone, 0, {0, max}, std::move(help));
}

Param mode_table() {
  return Param::table(
      "modes",
      {Param::number("freq", Unit::kHertz, 440, {0.01, 1e6}, "The frequency.").required(),
       Param::number("decay", Unit::kSeconds, 1, {1e-5, 1000}, "The time to fall 60 dB."),
       Param::number("gain", Unit::kGain, 1, {-1000, 1000}, "The amplitude after an impulse."),
       Param::number("phase", Unit::kNone, 0, {-1000, 1000}, "In radians; 0 starts as a sine.")},
      65536, "The modes. Those at or above half the sample rate are dropped.");
}

}  // namespace

NodeType resonator_bank_type() {
  return {
      .name = "resonator_bank",
      .category = "impact",
      .help =
          "An object's ringing modes, struck or scraped by the input. Each trigger draws new "
          "frequencies, decays and gains within the spreads, and leaves earlier hits ringing.",
      .params =
          {{kIn, Param::audio("in", "The force: an impulse, a burst of noise, a scrape.")},
           {kModes, mode_table().required()},
           {kTrigger,
            Param::trigger("trigger", "Starts a new hit with new draws. It makes no sound itself.")
                .or_at_start()},
           {kPitch, Param::signal("pitch", Unit::kRatio, 1, {0.001, 1000},
                                  "Multiplies the frequencies of the latest hit.")},
           {kStretch, Param::signal("stretch", Unit::kNone, 1, {0.001, 1000},
                                    "Multiplies the decay times of the latest hit.")},
           {kDamping, Param::signal("damping", Unit::kNone, 1, {0.001, 1000},
                                    "Divides the decay times of all that rings, as a hand would.")},
           {kDetail,
            Param::signal("detail", Unit::kNone, 1, {0, 1},
                          "The share of the modes that play. The least audible go first, and the "
                          "most audible always stays.")},
           {kFreqSpread, spread("freq_spread", 0.5,
                                "How far a hit may move each mode's frequency, either way.")},
           {kDecaySpread, spread("decay_spread", 0.9, "How far a hit may move each mode's decay.")},
           {kGainSpread, spread("gain_spread", 1, "How far a hit may move each mode's gain.")},
           {kLevelSpread, spread("level_spread", 1, "How far a hit may move all gains together.")},
           {kOnset, Param::signal("onset", Unit::kSeconds, 0, {0, 60},
                                  "The time of the trigger_delay that precedes the strike, if any. "
                                  "The modes compensate for its rounding to a whole sample.")},
           {kLayers,
            Param::integer("layers", 8, {1, 64},
                           "How many hits ring with their own tuning. Beyond it, the quietest "
                           "takes the tuning of another.")}},
      .outputs = {{"out", "The sum of the modes."}},
      .example =
          "in: source, trigger: hit, modes: [{freq: 440 Hz, decay: 0.1 s, gain: -40 dB}, "
          "{freq: 1213 Hz, decay: 0.05 s, gain: -40 dB}]",
      .create = create_node<ResonatorBank>,
  };
}

}  // namespace thrum
