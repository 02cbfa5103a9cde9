// waveshaper: distortion with little aliasing. It runs at four times the rate, and there takes the
// curve's mean between neighbouring samples.
#include <utility>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/common/sleep_tracker.h"
#include "nodes/dsp/effects/shaping.h"
#include "nodes/dsp/resampling/oversampler.h"

namespace thrum {
namespace {

enum { kIn, kShape, kDrive, kBias, kMix };

constexpr int kFactor = Oversampler::kFactor;
static_assert(kFactor * kMaxFrames <= kMaxShapedPoints);
using Points = std::array<double, kMaxShapedPoints + kShapingPadding>;
using Samples = std::array<float, kMaxShapedPoints + 2>;

// The oversampler's slowest pole falls 180 dB in this time.
constexpr int kRingFrames = 512;
// The filters' delay at low frequencies, to the nearest frame.
constexpr int kLatencyFrames = 5;

struct WaveshaperState {
  SleepTracker sleep;
  Oversampler oversampler;
  double last_point = 0;
  double last_bias = 0;
  float last_dry = 0;
  std::array<float, 2> last_mixed{};
};

class Waveshaper final : public SimpleNode<Waveshaper, WaveshaperState> {
 public:
  explicit Waveshaper(const Setup& /*setup*/) {}

  void process(const Ports& io, Block block) noexcept override {
    const Signal& in = io.in(kIn);
    const int first = state_.sleep.first_frame(in, block);
    if (first == block.frames) return io.out().set(0);
    if (state_.sleep.wake()) state_.last_point = state_.last_bias = io.in(kBias)[first];

    const int frames = block.frames - first;
    float* out = write_from(io.out(), first) + first;
    for (int i = 0; i < frames; ++i) out[i] = in[first + i];
    Samples dry;
    dry[0] = state_.last_dry;
    state_.oversampler.up(design_, std::span(out, frames), &dry[1]);
    state_.last_dry = dry[kFactor * frames];
    Points wet;
    shape(io, first, frames, &dry[1], wet);
    blend(io.in(kMix), first, frames, wet, dry);
    state_.oversampler.down(design_, dry.data(), std::span(out, frames));
    state_.sleep.observe(in, first, block);
    if (state_.sleep.may_sleep(block, kRingFrames)) reset();
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kIn] == 0.0F);
  }
  int latency_frames() const noexcept override { return kLatencyFrames; }

 private:
  void shape(const Ports& io, int first, int frames, const float* dry, Points& wet) {
    const auto curve = io.choice<ShapingCurve>(kShape);
    const Signal& bias = io.in(kBias);
    const int count = kFactor * frames;
    Points points;
    const auto shape_from = [&](double& last, Points& means, int used) {
      points[0] = std::exchange(last, points[used]);
      std::fill_n(&points[used + 1], kShapingPadding - 1, last);
      mean_of_curve(curve, points.data(), used, means.data());
    };
    for (int frame = 0; frame < frames; ++frame) {
      const double drive = io.in(kDrive)[first + frame];
      const double offset = bias[first + frame];
      for (int i = kFactor * frame; i < kFactor * (frame + 1); ++i)
        points[i + 1] = drive * dry[i] + offset;
    }
    shape_from(state_.last_point, wet, count);

    // What the bias gives by itself is taken away.
    const bool is_steady = bias.constant() && bias[0] == state_.last_bias;
    for (int i = 0; i < (is_steady ? 1 : count); ++i) points[i + 1] = bias[first + i / kFactor];
    Points offsets;
    shape_from(state_.last_bias, offsets, is_steady ? 1 : count);
    if (is_steady) {
      const double offset = offsets[0];
      for (int i = 0; i < count; ++i) wet[i] -= offset;
    } else {
      for (int i = 0; i < count; ++i) wet[i] -= offsets[i];
    }
  }

  // Taking a mean delays by half a sample and dulls the top. The dry sound gets the same, to stay
  // in phase, and three taps then undo the dulling. `samples` start with the last block's last.
  void blend(const Signal& mixes, int first, int frames, const Points& wet, Samples& samples) {
    Samples mixed;
    std::ranges::copy(state_.last_mixed, mixed.begin());
    for (int frame = 0; frame < frames; ++frame) {
      const float mix = mixes[first + frame];
      for (int i = kFactor * frame; i < kFactor * (frame + 1); ++i) {
        mixed[i + 2] =
            (1 - mix) * 0.5F * (samples[i + 1] + samples[i]) + mix * static_cast<float>(wet[i]);
      }
    }
    const int count = kFactor * frames;
    for (int i = 0; i < count; ++i)
      samples[i] = 1.25F * mixed[i + 1] - 0.125F * (mixed[i + 2] + mixed[i]);
    state_.last_mixed = {mixed[count], mixed[count + 1]};
  }

  Oversampler::Design design_ = Oversampler::design();
};

}  // namespace

NodeType waveshaper_type() {
  return {
      .name = "waveshaper",
      .category = "effects",
      .help =
          "Distorts a sound with little aliasing: shape(drive * in + bias) - shape(bias). Its "
          "filters delay the sound by about 5 frames, and may overshoot the shape's limits.",
      .params = {{kIn, Param::audio("in", "The sound to distort.")},
                 {kShape, Param::choice(
                              "shape", {"tanh", "soft", "clip", "sine", "fold", "rectify"},
                              "tanh, soft (a cubic) and clip level off at 1; sine and fold turn "
                              "back there; all have slope 1 at 0. rectify is the absolute value.")},
                 {kDrive,
                  Param::signal("drive", Unit::kGain, 1, {0, 1000}, "The gain before the shape.")},
                 {kBias,
                  Param::signal("bias", Unit::kNone, 0, {-10, 10},
                                "Moves the sound along the shape, which adds even harmonics.")},
                 {kMix, Param::signal(
                            "mix", Unit::kNone, 1, {0, 1},
                            "Fades from the clean sound, at 0, to the distorted one, in phase.")}},
      .outputs = {{"out", "The mix."}},
      .example = "in: source, drive: 6 dB",
      .create = create_node<Waveshaper>,
  };
}

}  // namespace thrum
