// velvet: the variation filter of Fagerstrom, Schlecht and Valimaki, "One-to-Many Conversion for
// Percussive Samples", figure 2.
//
// The shelf runs after the sparse filter. The response is the same, and what the shelf remembers
// of one hit never reaches the next hit's taps.
#include <cmath>

#include "base/error.h"
#include "graph/node/setup.h"
#include "nodes/common/sleep_tracker.h"
#include "nodes/dsp/core/mix.h"
#include "nodes/dsp/core/weighted_sum.h"
#include "nodes/dsp/filters/first_order_lanes.h"
#include "nodes/variation/draws.h"
#include "nodes/variation/velvet_design.h"

namespace thrum {
namespace {

static_assert(SparseFilter::kMaxRunFrames >= kMaxFrames);

enum {
  kIn,
  kTrigger,
  kPreset,
  kLength,
  kImpulses,
  kDecay,
  kShelfFreq,
  kShelfGain,
  kWet,
  kDry,
  kDraw,
  kParamCount
};

constexpr double kMaxSeconds = 0.1;

double from_db(double decibels) { return std::pow(10, decibels / 20); }

// In the parameter's own unit.
double preset_value(int preset, int param) {
  const VelvetSettings& settings = kVelvetPresets[preset].settings;
  switch (param) {
    case kLength:
      return settings.length_seconds;
    case kImpulses:
      return settings.impulses;
    case kDecay:
      return from_db(-settings.decay_db);
    case kShelfFreq:
      return settings.shelf_hz;
    case kShelfGain:
      return from_db(settings.shelf_db);
    default:
      return settings.wet;
  }
}

int reach_frames(const Setup& setup) {
  const int deciding = setup.given(kLength) ? kLength : kPreset;
  double seconds = kMaxSeconds;
  if (!setup.moves(deciding)) {
    seconds =
        deciding == kLength ? setup.number(kLength) : preset_value(setup.integer(kPreset), kLength);
  }
  const int reach = std::max(SparseFilter::kMaxTaps, static_cast<int>(seconds * setup.rate()) + 1);
  setup.claim_memory(SparseFilter::bytes(reach, setup.rate()));
  return reach;
}

// out[i] = gain * in[begin + i]
void scale(const Signal& in, float gain, int begin, std::span<float> out) {
  if (in.constant()) {
    std::ranges::fill(out, in[0] * gain);
  } else {
    weighted_sum(nullptr, std::array{WeightedRun{in.at(begin), gain}}, out);
  }
}

void add_dry(const Signal& in, const Signal& dry, std::span<float> out) {
  if (!in.constant() && dry.constant()) return add_scaled(in.at(0), dry[0], out);
  for (int i = 0; i < std::ssize(out); ++i) out[i] += in[i] * dry[i];
}

class Velvet final : public BufferedNode<Velvet> {
 public:
  explicit Velvet(const Setup& setup)
      : rate_(setup.rate()), sparse_(reach_frames(setup), setup.rate()) {
    for (int param = 0; param < kParamCount; ++param) given_[param] = setup.given(param);
  }

  void process(const Ports& io, Block block) noexcept override {
    process_lanes(std::array{Lane{this, io}}, block);
  }

  // The shelves of all nodes run side by side, except where a trigger cuts the block.
  static void process_lanes(std::span<const Lane> lanes, Block block) noexcept {
    std::array<FirstOrderLane, kMaxLanes> shelves;
    std::array<const Lane*, kMaxLanes> waiting;
    std::size_t count = 0;
    for (const Lane& lane : lanes) {
      auto& node = static_cast<Velvet&>(*lane.node);
      if (node.idle(lane.io)) {
        lane.io.out().set(0);
      } else if (fires_within(lane.io.in(kTrigger), block)) {
        node.process_alone(lane.io, block);
      } else {
        shelves[count] =
            node.run_sparse(lane.io, 0, std::span(lane.io.out().write(), block.frames));
        waiting[count++] = &lane;
      }
      if (count < shelves.size() && &lane != &lanes.back()) continue;
      run_first_orders(std::span(shelves).first(count), block.frames);
      for (; count > 0; --count) {
        static_cast<Velvet&>(*waiting[count - 1]->node).finish(waiting[count - 1]->io, block);
      }
    }
  }

  void reset() noexcept override {
    sparse_.reset();
    state_ = {};
  }

  void continue_from(const Velvet& old) noexcept {
    sparse_.continue_from(old.sparse_);
    state_ = old.state_;
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kIn] == 0.0F);
  }
  double gap_seconds() const noexcept override { return sparse_.memory_frames() / rate_; }

 private:
  struct State {
    FirstOrder shelf;
    float shelf_memory = 0;
    int ringing_frames = 0;  // until the sparse filter is surely empty
  };

  bool idle(const Ports& io) const {
    return state_.ringing_frames == 0 && state_.shelf_memory == 0 && io.in(kIn).silent() &&
           io.in(kTrigger).silent();
  }

  double setting(const Ports& io, int param, int frame) const {
    return given_[param] ? io.in(param)[frame] : preset_value(io.choice(kPreset), param);
  }

  void draw(const Ports& io, int frame) {
    Random stream = stream_for(given_[kDraw] ? &io.in(kDraw) : nullptr, frame, random());
    std::array<Tap, SparseFilter::kMaxTaps> storage;
    const std::span taps = std::span(storage).first(std::lround(setting(io, kImpulses, frame)));
    draw_velvet(setting(io, kLength, frame) * rate_,
                -20 * std::log10(as_attenuation(setting(io, kDecay, frame))), stream, taps);
    sparse_.replace(taps);
    state_.shelf = low_shelf(setting(io, kShelfFreq, frame), setting(io, kShelfGain, frame), rate_);
  }

  // Puts the sparse filter's output from frame `begin` into `out`, which then awaits the shelf.
  FirstOrderLane run_sparse(const Ports& io, int begin, std::span<float> out) {
    if (io.in(kTrigger)[begin] != 0) draw(io, begin);
    const std::span feed(sparse_.input(out.size()), out.size());
    const Signal& in = io.in(kIn);
    if (const Signal& wet = io.in(kWet); wet.constant()) {
      scale(in, setting(io, kWet, 0), begin, feed);
    } else {
      for (int i = 0; i < std::ssize(feed); ++i) feed[i] = in[begin + i] * wet[begin + i];
    }
    sparse_.run(out);
    return {state_.shelf, &state_.shelf_memory, out.data()};
  }

  void finish(const Ports& io, Block block) {
    if (io.in(kIn).silent()) {
      state_.ringing_frames = std::max(0, state_.ringing_frames - block.frames);
    } else {
      add_dry(io.in(kIn), io.in(kDry), std::span(io.out().write(), block.frames));
      state_.ringing_frames = sparse_.memory_frames();
    }
    const bool on_grid = (block.clock + block.frames) % kMaxFrames == 0;
    if (on_grid && std::abs(state_.shelf_memory) < kInaudible) state_.shelf_memory = 0;
  }

  void process_alone(const Ports& io, Block block) {
    Signal piece;
    for_each_hit(io.in(kTrigger), block, [&](int begin, int end, float /*velocity*/) {
      const std::span samples(piece.write(), end - begin);
      run_first_orders(std::array{run_sparse(io, begin, samples)}, end - begin);
      std::ranges::copy(samples, io.out().write() + begin);
    });
    finish(io, block);
  }

  double rate_;
  std::array<bool, kParamCount> given_{};
  State state_;
  SparseFilter sparse_;
};

}  // namespace

NodeType velvet_type() {
  const auto default_of = [](int param) { return preset_value(0, param); };
  return {
      .name = "velvet",
      .category = "variation",
      .help =
          "Gives each hit of a sound a slightly different colour. It adds a copy through a low "
          "shelf and a short, sparse filter that each trigger draws anew. What went in earlier "
          "rings out through its own filter; give overlapping hits a voice each.",
      .params =
          {{kIn, Param::audio("in", "The sound to vary.")},
           {kTrigger, Param::trigger("trigger",
                                     "Draws a filter, and reads the settings from `length` to "
                                     "`shelf_gain`. Until the first, only the direct path sounds.")
                          .or_at_start()},
           {kPreset,
            Param::choice("preset", names_of(kVelvetPresets),
                          "Supplies those of the next six settings that the patch leaves out.")},
           {kLength,
            Param::signal(
                "length", Unit::kSeconds, default_of(kLength), {0, kMaxSeconds},
                "The length of the sparse filter. Longer varies finer detail, and smears.")},
           {kImpulses, Param::signal("impulses", Unit::kNone, default_of(kImpulses),
                                     {1, SparseFilter::kMaxTaps},
                                     "The number of impulses in the sparse filter; rounded.")},
           {kDecay, Param::signal("decay", Unit::kGain, default_of(kDecay), {1e-5, 1e5},
                                  "How far the impulses fall over the filter's length. 20 dB and "
                                  "-20 dB are the same.")},
           {kShelfFreq, Param::signal("shelf_freq", Unit::kHertz, default_of(kShelfFreq),
                                      {1, 96000}, "The middle of the shelf's slope.")},
           {kShelfGain,
            Param::signal("shelf_gain", Unit::kGain, default_of(kShelfGain), {0.001, 1000},
                          "Scales the variation below `shelf_freq`; 0 dB is flat.")},
           {kWet, Param::signal("wet", Unit::kGain, default_of(kWet), {-100, 100},
                                "The level of the filtered path: how much hits differ.")},
           {kDry,
            Param::signal("dry", Unit::kGain, 1, {-100, 100}, "The level of the direct path.")},
           {kDraw, draw_param()}},
      .outputs = {{"out", "The varied sound."}},
      .example = "in: source, trigger: hit, preset: knock",
      .create = create_node<Velvet>,
      .process_lanes = Velvet::process_lanes,
  };
}

}  // namespace thrum
