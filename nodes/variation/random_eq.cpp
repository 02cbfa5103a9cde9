// random_eq: the baseline of Fagerstrom, Schlecht and Valimaki, "One-to-Many Conversion for
// Percussive Samples", section 4: ten peak filters in series, whose cuts each trigger draws anew.
//
// Each draw gets a layer of its own. The newest takes the input, and the others ring out.
#include <cmath>

#include "graph/node/setup.h"
#include "nodes/common/sleep_tracker.h"
#include "nodes/dsp/core/mix.h"
#include "nodes/dsp/filters/handover.h"
#include "nodes/dsp/filters/svf.h"
#include "nodes/variation/draws.h"
#include "nodes/variation/eq_design.h"

namespace thrum {
namespace {

enum { kIn, kTrigger, kCut, kCuts, kAmount, kDraw };

constexpr int kLayers = 4;
constexpr Range kCutRange{0.001, 1000};

struct Layer {
  std::array<SvfState, kEqBands> bands{};
  std::array<float, kEqBands> gains{};
  bool ringing = false;
};

// A value as the filter kernel reads one that does not move.
struct alignas(64) ConstantVector {
  std::array<float, kMaxLanes> values;

  MaskedSignal hold(double value) {
    values.fill(static_cast<float>(value));
    return {values.data(), 0};
  }
};

// Runs layers side by side over one stretch of time.
class Batch {
 public:
  Batch(double rate, std::int64_t clock, int frames)
      : rate_(rate), clock_(clock), frames_(frames) {}

  // The caller fills the layer's input, and flush() adds its output to `sum`.
  std::span<float> add(Layer& layer, float* sum) {
    if (count_ == jobs_.size()) flush();
    Job& job = jobs_[count_++];
    job.layer = &layer;
    job.sum = sum;
    layer.ringing = true;
    return std::span(job.samples).first(frames_);
  }

  void flush() {
    const std::span jobs = std::span(jobs_).first(count_);
    for (Job& job : jobs) std::fill(job.samples.begin() + frames_, job.samples.end(), 0.0F);
    for (int band = 0; band < kEqBands && count_ > 0; ++band) run_band(band);
    for (Job& job : jobs) {
      add_scaled(job.samples.data(), 1, std::span(job.sum, frames_));
      if ((clock_ + frames_) % kMaxFrames == 0) update_ringing(*job.layer);
    }
    count_ = 0;
  }

 private:
  struct Job {
    alignas(64) std::array<float, kMaxFrames> samples;
    ConstantVector gain;
    Layer* layer;
    float* sum;
  };

  void run_band(int band) {
    ConstantVector centre;
    ConstantVector width;
    const MaskedSignal freq_hz = centre.hold(eq_centre_hz(band));
    const MaskedSignal q = width.hold(kEqQ);
    std::array<SvfLane, kMaxLanes> lanes;
    for (std::size_t i = 0; i < count_; ++i) {
      Job& job = jobs_[i];
      lanes[i] = {&job.layer->bands[band],
                  SvfMode::kPeak,
                  {job.samples.data(), ~0},
                  freq_hz,
                  q,
                  job.gain.hold(job.layer->gains[band]),
                  job.samples.data()};
    }
    run_svfs(std::span(lanes).first(count_), rate_, clock_, frames_);
  }

  static void update_ringing(Layer& layer) {
    layer.ringing = std::ranges::any_of(layer.bands, [](const SvfState& band) {
      return std::abs(band.memory[0]) + std::abs(band.memory[1]) >= kInaudible;
    });
    if (!layer.ringing) layer.bands = {};
  }

  std::array<Job, kMaxLanes> jobs_;
  std::size_t count_ = 0;
  double rate_;
  std::int64_t clock_;
  int frames_;
};

struct EqState {
  EqState() { layers[0].gains.fill(1); }

  std::array<Layer, kLayers> layers{};
  int newest = 0;
  float last_input = 0;
  float handed_over = 0;  // the last input before the newest trigger
  int handover_left = 0;  // in frames
};

class RandomEq final : public SimpleNode<RandomEq, EqState> {
 public:
  explicit RandomEq(const Setup& setup)
      : rate_(setup.rate()),
        follows_draw_(setup.given(kDraw)),
        first_cut_(setup.list_start(kCuts)) {
    listed_ = setup.list_size(kCuts) > 0;
    if (listed_ && setup.list_size(kCuts) != kEqBands) {
      setup.fail(kCuts, "'cuts' needs ten entries, one for each octave from 31 Hz to 16 kHz");
    }
  }

  void process(const Ports& io, Block block) noexcept override {
    process_lanes(std::array{Lane{this, io}}, block);
  }

  static void process_lanes(std::span<const Lane> lanes, Block block) noexcept {
    if (lanes.empty()) return;
    const double rate = static_cast<RandomEq&>(*lanes[0].node).rate_;
    Batch together(rate, block.clock, block.frames);
    for (const Lane& lane : lanes) {
      auto& node = static_cast<RandomEq&>(*lane.node);
      const Ports& io = lane.io;
      if (node.idle(io)) {
        io.out().set(0);
        continue;
      }
      io.out().write_zeros();
      if (!fires_within(io.in(kTrigger), block)) {
        node.add_to_batch(io, 0, block.frames, together);
        continue;
      }
      for_each_hit(io.in(kTrigger), block, [&](int begin, int end, float /*velocity*/) {
        Batch alone(rate, block.clock + begin, end - begin);
        node.add_to_batch(io, begin, end, alone);
        alone.flush();
      });
    }
    together.flush();
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kIn] == 0.0F);
  }

 private:
  bool idle(const Ports& io) const {
    return io.in(kIn).silent() && io.in(kTrigger).silent() && state_.last_input == 0 &&
           state_.handover_left == 0 && std::ranges::none_of(state_.layers, &Layer::ringing);
  }

  void draw(const Ports& io, int frame) {
    EqCuts deepest;
    for (int band = 0; band < kEqBands; ++band) {
      const double fall = as_attenuation(io.in(listed_ ? first_cut_ + band : kCut)[frame]);
      deepest[band] = std::min(-20 * std::log10(fall) * io.in(kAmount)[frame], kEqDeepestDb);
    }
    Random stream = stream_for(follows_draw_ ? &io.in(kDraw) : nullptr, frame, random());
    const EqCuts cuts = draw_cuts(deepest, stream);
    state_.newest = (state_.newest + 1) % kLayers;
    Layer& layer = state_.layers[state_.newest];
    for (int band = 0; band < kEqBands; ++band) {
      layer.gains[band] = static_cast<float>(std::pow(10, -cuts[band] / 20));
      // Whatever the oldest layer still holds rings on under the new cuts.
      layer.bands[band] = {.memory = layer.bands[band].memory};
    }
    state_.handed_over = state_.last_input;
    state_.handover_left = state_.last_input != 0 ? handover_frames(rate_) : 0;
  }

  void add_handover(std::span<float> samples, float sign) const {
    const int frames = handover_frames(rate_);
    for (int i = 0; i < std::min<int>(samples.size(), state_.handover_left); ++i) {
      samples[i] +=
          sign * state_.handed_over * handover_weight(frames - state_.handover_left + i, frames);
    }
  }

  void add_to_batch(const Ports& io, int begin, int end, Batch& batch) {
    if (io.in(kTrigger)[begin] != 0) draw(io, begin);
    const Signal& in = io.in(kIn);
    for (int age = 0; age < kLayers; ++age) {
      Layer& layer = state_.layers[(state_.newest + kLayers - age) % kLayers];
      const bool hands_over = age <= 1 && state_.handover_left > 0;
      if (age > 0 && !hands_over && !layer.ringing) continue;
      const std::span samples = batch.add(layer, io.out().write() + begin);
      if (age == 0 && !in.constant()) {
        std::copy_n(in.at(begin), samples.size(), samples.begin());
      } else {
        std::ranges::fill(samples, age == 0 ? in[0] : 0);
      }
      if (hands_over) add_handover(samples, age == 0 ? -1 : 1);
    }
    state_.last_input = in[end - 1];
    state_.handover_left = std::max(0, state_.handover_left - (end - begin));
  }

  double rate_;
  bool follows_draw_;
  int first_cut_;
  bool listed_ = false;
};

}  // namespace

NodeType random_eq_type() {
  Param cuts = Param::signal_list("cuts", Unit::kGain, kCutRange, kEqBands,
                                  "In place of `cut`: one for each band, from 31 Hz to 16 kHz.");
  cuts.default_value = 1;
  return {
      .name = "random_eq",
      .category = "variation",
      .help =
          "Gives each hit of a sound its own cuts in ten octave bands. What went in earlier rings "
          "out through its own cuts; give overlapping hits a voice each. `velvet` is cheaper.",
      .params = {{kIn, Param::audio("in", "The sound to vary.")},
                 {kTrigger,
                  Param::trigger("trigger",
                                 "Draws the cuts. Until the first, the sound is unchanged.")
                      .or_at_start()},
                 {kCut,
                  Param::signal("cut", Unit::kGain, 0.5, kCutRange,
                                "The deepest cut; each band draws uniformly in decibels up to it. "
                                "6 dB and -6 dB are the same.")},
                 {kCuts, cuts},
                 {kAmount, Param::signal("amount", Unit::kNone, 1, {0, 10},
                                         "Scales the cuts in decibels; 0 is flat.")},
                 {kDraw, draw_param()}},
      .outputs = {{"out", "The varied sound."}},
      .example = "in: source, trigger: hit, cut: -9 dB",
      .create = create_node<RandomEq>,
      .process_lanes = RandomEq::process_lanes,
  };
}

}  // namespace thrum
