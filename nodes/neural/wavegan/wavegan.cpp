// The generator of Donahue, McAuley and Puckette, "Adversarial audio synthesis", with classes. Each
// upsampling layer runs as a convolution at its input's rate with four times the channels: with the
// channels last in memory, that output already is the upsampled signal.
#include "nodes/neural/wavegan/wavegan.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>
#include <variant>

#include "graph/engine/denormals.h"
#include "nodes/dsp/core/weighted_sum.h"
#include "nodes/dsp/neural/conv_net.h"
#include "nodes/neural/wavegan/wavegan_noise.h"
#include "nodes/neural/wavegan/wavegan_tiles.h"

namespace thrum::wavegan {
namespace {

// The take that all seeds give at no variation.
constexpr std::uint64_t kFixedSeed = 0;

const std::vector<float>& vector_of(const TensorFile& file, const std::string& name,
                                    std::size_t size) {
  return file.tensor(name, {size}).values;
}

const std::vector<float>& matrix_of(const TensorFile& file, const std::string& name,
                                    std::size_t rows, std::size_t columns) {
  return file.tensor(name, {rows, columns}).values;
}

float row_times(const std::vector<float>& matrix, int row, const std::vector<float>& vector) {
  return std::inner_product(vector.begin(), vector.end(), &matrix[row * vector.size()], 0.0F);
}

// Most of a take is so quiet that three terms of the series are exact to a float's last bit.
float quick_tanh(float x) {
  return std::abs(x) > 0.1F ? std::tanh(x) : x - x * x * x * (1.0F / 3 - x * x * (2.0F / 15));
}

// The same weights on each of `frames` frames.
ConvLayer pointwise(const TensorFile& file, const std::string& name, const ConvShape& sizes,
                    int frames) {
  return {sizes,
          matrix_of(file, name + ".weight", sizes.out_channels, sizes.in_channels),
          vector_of(file, name + ".bias", sizes.out_channels),
          {.width = frames}};
}

// From the file's [kKernel][out][in] to [kStride][out][in][taps].
std::vector<float> by_phase(const std::vector<float>& kernel, const Polyphase& polyphase) {
  const std::size_t pairs = kernel.size() / kKernel;
  const int taps = polyphase.taps();
  std::vector<float> weights(kStride * pairs * taps);
  for (int row = 0; row < kStride * taps; ++row) {
    float* to = &weights[row / taps * pairs * taps + row % taps];
    for (int k = 0; k < kKernel; ++k) {
      const float share = polyphase.shares[row * kKernel + k];
      if (share == 0) continue;
      for (std::size_t i = 0; i < pairs; ++i) to[i * taps] += share * kernel[k * pairs + i];
    }
  }
  return weights;
}

using Upsampler = std::variant<ConvLayer, TiledLayer>;

Upsampler upsampler(const TensorFile& file, const Shape& shape, int layer) {
  const std::string name = layer_name(layer);
  const int in = shape.inputs(layer);
  const int out = shape.channels(layer + 1);
  const Polyphase polyphase(shape.upsampling);
  const std::vector<float>& bias = vector_of(file, name + ".bias", out);
  std::vector<float> biases;
  for (int phase = 0; phase < kStride; ++phase)
    biases.insert(biases.end(), bias.begin(), bias.end());
  const bool last = layer + 1 == shape.layers;
  const ConvShape sizes{.in_channels = in,
                        .out_channels = kStride * out,
                        .width = {polyphase.taps(), polyphase.reach, polyphase.reach},
                        .activation = last ? ConvActivation::kNone : ConvActivation::kLeakyRelu,
                        .leak = shape.leak};
  const std::vector<float> weights =
      by_phase(matrix_of(file, name + ".weight", kKernel * out, in), polyphase);
  const int frames = shape.frames(layer);
  if (TiledLayer::suits(sizes, frames)) return TiledLayer(sizes, weights, biases, frames);
  return ConvLayer(sizes, weights, biases, {.width = frames});
}

struct Model final : TakeModel {
  struct Layer {
    Upsampler convolution;
    std::vector<float> scale{};
    std::vector<float> shift{};
    std::vector<float> jitter{};  // [Shape::jitter][channel]
  };

  explicit Model(const TensorFile& file)
      : shape(Shape::read(file)),
        dense(pointwise(file, "dense",
                        {.in_channels = shape.dense_inputs(),
                         .out_channels = shape.frames(0) * shape.channels(0),
                         .activation = ConvActivation::kLeakyRelu,
                         .leak = shape.leak},
                        1)),
        noise(shape) {
    if (shape.code > 0) {
      const int anchors = shape.class_count() * shape.anchors;
      anchor_weights = matrix_of(file, "anchor.weight", anchors, shape.latent);
      anchor_biases = vector_of(file, "anchor.bias", anchors);
      anchor_codes = matrix_of(file, "anchor.code", anchors, shape.code);
      code_weights = matrix_of(file, "code.weight", shape.code, shape.latent);
    } else {
      labels = matrix_of(file, "label", shape.class_count(), shape.frames(0));
    }
    for (int i = 0; i < shape.layers; ++i) {
      layers.push_back({upsampler(file, shape, i)});
      if (shape.jitters(i)) {
        layers.back().jitter =
            matrix_of(file, layer_name(i) + ".jitter", shape.jitter, shape.channels(i));
      }
      if (!shape.scaled || i + 1 == shape.layers) continue;
      layers.back().scale = vector_of(file, layer_name(i) + ".scale", shape.channels(i + 1));
      layers.back().shift = vector_of(file, layer_name(i) + ".shift", shape.channels(i + 1));
    }
    if (shape.bands == 0) return;
    gains = pointwise(
        file, "gains",
        {.in_channels = shape.channels(shape.gain_layer()), .out_channels = shape.bands + 1},
        shape.frames(shape.gain_layer()));
  }

  double rate() const override { return shape.rate; }
  int max_frames() const override { return shape.length; }
  std::vector<std::string> classes() const override { return shape.classes; }
  std::unique_ptr<TakeMaker> maker() const override;

  Shape shape;
  ConvLayer dense;
  NoiseLoops noise;
  std::vector<float> anchor_weights;
  std::vector<float> anchor_biases;
  std::vector<float> anchor_codes;
  std::vector<float> code_weights;
  std::vector<float> labels;
  std::vector<Layer> layers;
  std::optional<ConvLayer> gains;  // of the bands, and last of the waveform
};

class Maker final : public TakeMaker {
 public:
  explicit Maker(const Model& model)
      : model_(model),
        shape_(model.shape),
        fixed_(shape_, Random(kFixedSeed)),
        signal_(std::max(shape_.length, shape_.length / kStride * shape_.width)),
        next_(signal_.size()),
        gains_(shape_.length / kGainHop * (shape_.bands + 1)) {}

  // Variation turns from a fixed draw to the seed's, so that the mix is as loud and as likely as
  // either. Shrinking the latent vector instead would give a blur of all the recordings.
  std::vector<float> make(const TakeRequest& request) override {
    const FlushDenormals flush;
    const Draw drawn(shape_, Random(request.seed));
    const float turn = std::min(request.variation, 1.0F);
    const float rest = std::sqrt(1 - turn * turn);
    const auto mixed = [&](std::vector<float> values, const std::vector<float>& more) {
      for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = rest * values[i] + request.variation * more[i];
      }
      return values;
    };
    begin(mixed(fixed_.latent, drawn.latent), request);
    for (int layer = 0; layer < shape_.layers; ++layer) {
      if (shape_.jitters(layer))
        apply_jitter(layer, mixed(fixed_.jitter[layer], drawn.jitter[layer]));
      upsample(layer);
    }
    if (shape_.bands > 0) {
      apply_gate();
      if (turn > 0) add_noise(drawn, turn);
      if (rest > 0) add_noise(fixed_, rest);
    }
    std::vector<float> take(shape_.length);
    for (int i = 0; i < shape_.length; ++i) take[i] = quick_tanh(signal_[i]);
    return take;
  }

 private:
  void begin(const std::vector<float>& latent, const TakeRequest& request) {
    const int from = std::clamp(request.from_class, 0, shape_.class_count() - 1);
    const int to = std::clamp(request.to_class, 0, shape_.class_count() - 1);
    if (shape_.code > 0) {
      for (int i = 0; i < shape_.code; ++i) next_[i] = row_times(model_.code_weights, i, latent);
      add_code(from, 1 - request.blend, latent);
      add_code(to, request.blend, latent);
      runner_.run(model_.dense, {}, next_, signal_);
      return;
    }
    runner_.run(model_.dense, {}, latent, next_);
    const int frames = shape_.frames(0);
    const int channels = shape_.channels(0);
    for (int t = 0; t < frames; ++t) {
      *std::copy_n(&next_[t * channels], channels, &signal_[t * (channels + 1)]) = std::lerp(
          model_.labels[from * frames + t], model_.labels[to * frames + t], request.blend);
    }
  }

  void add_code(int class_index, float share, const std::vector<float>& latent) {
    const int first = class_index * shape_.anchors;
    std::vector<float> weights(shape_.anchors);
    for (int i = 0; i < shape_.anchors; ++i) {
      weights[i] =
          row_times(model_.anchor_weights, first + i, latent) + model_.anchor_biases[first + i];
    }
    const float highest = *std::ranges::max_element(weights);
    for (float& weight : weights) weight = std::exp(weight - highest);
    share /= std::accumulate(weights.begin(), weights.end(), 0.0F);
    for (int i = 0; i < shape_.anchors; ++i) {
      const float* code = &model_.anchor_codes[(first + i) * shape_.code];
      for (int unit = 0; unit < shape_.code; ++unit) next_[unit] += share * weights[i] * code[unit];
    }
  }

  void apply_jitter(int layer, const std::vector<float>& values) {
    const std::vector<float>& weights = model_.layers[layer].jitter;
    const int channels = shape_.channels(layer);
    std::vector<float> scales(channels);
    for (int t = 0; t < shape_.frames(layer); ++t) {
      std::ranges::fill(scales, 1.0F);
      for (int k = 0; k < shape_.jitter; ++k) {
        const float value = values[t * shape_.jitter + k];
        for (int i = 0; i < channels; ++i) scales[i] += value * weights[k * channels + i];
      }
      for (int i = 0; i < channels; ++i) signal_[t * channels + i] *= scales[i];
    }
  }

  void upsample(int index) {
    const ConvSize size{.width = shape_.frames(index)};
    if (model_.gains && index == shape_.gain_layer()) {
      runner_.run(*model_.gains, size, signal_, gains_);
      for (float& gain : gains_) gain = 1 / (1 + std::exp(-gain));
    }
    const Model::Layer& layer = model_.layers[index];
    if (const auto* tiled = std::get_if<TiledLayer>(&layer.convolution)) {
      tiled->run(runner_, signal_, next_, scratch_);
    } else {
      runner_.run(std::get<ConvLayer>(layer.convolution), size, signal_, next_);
    }
    signal_.swap(next_);
    if (layer.scale.empty()) return;
    float* value = signal_.data();
    for (int t = 0; t < shape_.frames(index + 1); ++t) {
      for (std::size_t i = 0; i < layer.scale.size(); ++i, ++value) {
        *value = *value * layer.scale[i] + layer.shift[i];
      }
    }
  }

  // Those of the bands, and last of the waveform, at a sample that starts a hop or ends the take.
  // They move in lines from one hop to the next.
  const float* gains_at(int sample) const {
    return &gains_[std::min(sample, shape_.length - 1) / kGainHop * (shape_.bands + 1)];
  }

  void apply_gate() {
    for (int first = 0; first < shape_.length; first += kGainHop) {
      const float start = gains_at(first)[shape_.bands];
      const float slope = (gains_at(first + kGainHop)[shape_.bands] - start) / kGainHop;
      for (int i = 0; i < kGainHop; ++i) signal_[first + i] *= start + slope * i;
    }
  }

  // Mixes each hop at the gains of both its ends, and fades from one mix to the other.
  void add_noise(const Draw& draw, float level) {
    std::vector<WeightedRun> runs(shape_.bands);
    for (int first = 0; first < shape_.length; first += kGainHop) {
      std::array<std::array<float, kGainHop>, 2> mixes;
      for (int end = 0; end < 2; ++end) {
        const float* gains = gains_at(first + end * kGainHop);
        for (int band = 0; band < shape_.bands; ++band) {
          runs[band] = {model_.noise.at(band, draw.starts[band] + first), gains[band]};
        }
        weighted_sum(nullptr, runs, mixes[end]);
      }
      for (int i = 0; i < kGainHop; ++i) {
        const float part = static_cast<float>(i) / kGainHop;
        signal_[first + i] += level * (mixes[0][i] + (mixes[1][i] - mixes[0][i]) * part);
      }
    }
  }

  const Model& model_;
  const Shape& shape_;
  Draw fixed_;
  ConvRunner runner_;
  std::vector<float> signal_;  // [frame][channel]
  std::vector<float> next_;
  std::vector<float> scratch_;
  std::vector<float> gains_;  // [hop][band]
};

std::unique_ptr<TakeMaker> Model::maker() const { return std::make_unique<Maker>(*this); }

}  // namespace
}  // namespace thrum::wavegan

namespace thrum {

std::shared_ptr<const TakeModel> load_wavegan(const TensorFile& file) {
  return std::make_shared<wavegan::Model>(file);
}

}  // namespace thrum
