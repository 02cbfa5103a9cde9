// convolver: plays a sound through a recorded impulse response, with no latency.
#include <fmt/core.h>

#include "nodes/common/routing.h"
#include "nodes/common/sleep_tracker.h"
#include "nodes/dsp/filters/convolution.h"
#include "nodes/dsp/resampling/resample_response.h"

namespace thrum {
namespace {

enum { kIn, kFile, kGain, kDry, kNormalize, kChannel };

struct Response {
  PartitionedResponse partitioned;
  Routing routing;
};

// Scales the signals together, so that on average they keep the level of white noise at 48 kHz.
void normalize(Audio& audio) {
  double energy = 0;
  for (const std::vector<float>& taps : audio.channels) {
    for (const double tap : taps) energy += tap * tap / audio.channels.size();
  }
  if (energy == 0) return;
  const double scale = std::sqrt(kReferenceRate / (energy * audio.rate));
  for (std::vector<float>& taps : audio.channels) {
    for (float& tap : taps) tap *= scale;
  }
}

std::shared_ptr<const Response> load_response(const Setup& setup) {
  const std::string& path = setup.paths(kFile).at(0);
  const std::string key =
      fmt::format("{} {}", setup.flag(kNormalize), routing_key(setup, path, kChannel));
  auto response = setup.shared<Response>(key, [&] {
    auto [audio, routing, unused_loop] = load_routed(setup, path, kFile, kChannel);
    if (setup.flag(kNormalize)) normalize(audio);
    return Response{
        PartitionedResponse(resample_response(std::move(audio.channels), audio.rate, setup.rate())),
        routing};
  });
  setup.claim_memory(response->partitioned.state_bytes());
  return response;
}

class Convolver final : public BufferedNode<Convolver> {
 public:
  explicit Convolver(const Setup& setup)
      : rate_(setup.rate()),
        response_(load_response(setup)),
        convolution_({response_, &response_->partitioned}) {}

  void process(const Ports& io, Block block) noexcept override {
    const Signal& in = io.in(kIn);
    const int first = sleep_.first_frame(in, block);
    if (first == block.frames) {
      for (int port = 0; port < kFileOutputs; ++port) {
        if (response_->routing[port] >= 0) io.out(port).set(0);
      }
      return;
    }
    sleep_.wake();

    std::array<float, kMaxFrames> dry;
    std::array<std::array<float, kMaxFrames>, kFileOutputs> wet;
    for (int frame = first; frame < block.frames; ++frame) dry[frame] = in[frame];
    convolution_.process(std::span(dry).subspan(first, block.frames - first),
                         std::array{&wet[0][first], &wet[1][first], &wet[2][first]});
    for (int port = 0; port < kFileOutputs; ++port) {
      const int signal = response_->routing[port];
      if (signal < 0) continue;
      float* out = write_from(io.out(port), first);
      for (int frame = first; frame < block.frames; ++frame) {
        out[frame] = io.in(kGain)[frame] * wet[signal][frame] + io.in(kDry)[frame] * dry[frame];
      }
    }
    sleep_.observe(in, first, block);
    if (sleep_.may_sleep(block, response_->partitioned.frames)) reset();
  }

  void reset() noexcept override {
    if (sleep_.awake()) convolution_.reset();
    sleep_ = {};
  }

  void continue_from(const Convolver& old) noexcept {
    reset();
    if (old.sleep_.awake()) convolution_.continue_from(old.convolution_);
    sleep_ = old.sleep_;
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kIn] == 0.0F || (in[kGain] == 0.0F && in[kDry] == 0.0F));
  }

  double gap_seconds() const noexcept override {
    return sleep_.awake() ? response_->partitioned.frames / rate_ : 0;
  }

 private:
  double rate_;
  std::shared_ptr<const Response> response_;
  Convolution convolution_;
  SleepTracker sleep_;
};

}  // namespace

NodeType convolver_type() {
  return {
      .name = "convolver",
      .category = "effects",
      .help =
          "Plays a sound through the impulse response of a room or an object, with no latency. "
          "The response keeps its gain at each frequency whatever the sample rate.",
      .params = {{kIn, Param::audio("in", "The sound to convolve.")},
                 {kFile,
                  Param::file("file", 1, "The impulse response, as an audio file.").required()},
                 {kGain, Param::signal("gain", Unit::kGain, 1, {-1000, 1000},
                                       "The level of the convolved sound.")},
                 {kDry, Param::signal("dry", Unit::kGain, 0, {-1000, 1000},
                                      "The level of the input, which is added to every output.")},
                 {kNormalize,
                  Param::flag("normalize", false,
                              "Scales the response so that white noise keeps its level, on average "
                              "over the outputs in use.")},
                 {kChannel, channel_param()}},
      .outputs = {{"out", "Through the mono mix of the response."},
                  {"left", "Through its left channel, or all of a mono file."},
                  {"right", "Through its right channel, or all of a mono file."}},
      .example = "in: source, file: sample.wav, normalize: true",
      .create = create_node<Convolver>,
  };
}

}  // namespace thrum
