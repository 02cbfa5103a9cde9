// waveshaper: distortion with little aliasing. It runs at four times the rate, and there takes the
// curve's mean between neighbouring samples from its integral (Parker, Zavalishin and Le Bivic,
// "Reducing the aliasing of nonlinear waveshaping using continuous-time convolution").
#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/common/sleep_tracker.h"
#include "nodes/dsp/resampling/oversampler.h"

namespace thrum {
namespace {

enum { kIn, kShape, kDrive, kBias, kMix };
enum class Shape { kTanh, kSoft, kClip, kSine, kFold, kRectify };

// The oversampler's slowest pole falls 180 dB in this time.
constexpr int kRingFrames = 512;
// The filters' delay at low frequencies, to the nearest frame.
constexpr int kLatencyFrames = 5;

// Where a triangle wave of slope 1 and period 4 stands, from -2 at one peak through 0 at the
// trough.
double fold_phase(double x) { return x + 1 - 4 * std::floor((x + 3) / 4); }

double curve(Shape shape, double x) {
  switch (shape) {
    case Shape::kTanh:
      return std::tanh(x);
    case Shape::kSoft:
      x = std::clamp(x, -1.5, 1.5);
      return x - x * x * x * (4.0 / 27);
    case Shape::kClip:
      return std::clamp(x, -1.0, 1.0);
    case Shape::kSine:
      return std::sin(x);
    case Shape::kFold:
      return std::abs(fold_phase(x)) - 1;
    default:
      return std::abs(x);
  }
}

double integral(Shape shape, double x) {
  const double size = std::abs(x);
  switch (shape) {
    case Shape::kTanh:
      return size + std::log(1 + std::exp(-2 * size));
    case Shape::kSoft:
      return size > 1.5 ? size - 0.5625 : x * x * (0.5 - x * x * (1.0 / 27));
    case Shape::kClip:
      return size > 1 ? size - 0.5 : x * x / 2;
    case Shape::kSine:
      return -std::cos(x);
    case Shape::kFold:
      return fold_phase(x) * (std::abs(fold_phase(x)) / 2 - 1);
    default:
      return x * size / 2;
  }
}

// The mean of the curve from the last point to each new one.
struct Antiderivative {
  double next(Shape shape, double x) {
    const double from = last;
    const double from_area = area;
    last = x;
    area = integral(shape, x);
    // Over so short a step the difference of integrals is mostly rounding.
    if (std::abs(x - from) < 1e-5) return curve(shape, (x + from) / 2);
    return (area - from_area) / (x - from);
  }

  double last = 0;
  double area = 0;
};

struct WaveshaperState {
  SleepTracker sleep;
  Oversampler oversampler;
  Antiderivative antiderivative;
  Antiderivative bias;  // of the bias alone, whose share of the output is taken away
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
    if (state_.sleep.wake()) state_.antiderivative.last = state_.bias.last = io.in(kBias)[first];

    // The shape may have changed since the last block.
    const auto shape = io.choice<Shape>(kShape);
    state_.antiderivative.area = integral(shape, state_.antiderivative.last);
    state_.bias.area = integral(shape, state_.bias.last);
    double offset = curve(shape, state_.bias.last);

    float* out = write_from(io.out(), first);
    for (int frame = first; frame < block.frames; ++frame) {
      const double drive = io.in(kDrive)[frame];
      const double bias = io.in(kBias)[frame];
      Oversampler::Frame samples = state_.oversampler.up(design_, in[frame]);
      for (float& sample : samples) {
        double wet = state_.antiderivative.next(shape, drive * sample + bias);
        if (bias == state_.bias.last) {
          wet -= offset;
        } else {
          wet -= state_.bias.next(shape, bias);
          offset = curve(shape, bias);
        }
        sample = blend(sample, wet, io.in(kMix)[frame]);
      }
      out[frame] = state_.oversampler.down(design_, samples);
    }
    state_.sleep.observe(in, first, block);
    if (state_.sleep.may_sleep(block, kRingFrames)) reset();
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kIn] == 0.0F);
  }
  int latency_frames() const noexcept override { return kLatencyFrames; }

 private:
  // Taking a mean delays by half a sample and dulls the top. The dry sound gets the same, to stay
  // in phase, and three taps then undo the dulling.
  float blend(float dry, float wet, float mix) {
    const float mixed = (1 - mix) * 0.5F * (dry + state_.last_dry) + mix * wet;
    const auto [last, before] = state_.last_mixed;
    state_.last_dry = dry;
    state_.last_mixed = {mixed, last};
    return 1.25F * last - 0.125F * (mixed + before);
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
