#include "nodes/neural/specsingan/specsingan.h"

#include <algorithm>
#include <cmath>

#include "base/random.h"
#include "nodes/dsp/core/mix.h"
#include "nodes/dsp/neural/griffin_lim.h"
#include "nodes/neural/specsingan/specsingan_generator.h"

namespace thrum {
namespace specsingan {
namespace {

constexpr int kIterations = 32;
constexpr int kPhaseStream = kMaxStages;
// Lengths come in steps, so that oneDNN has few kernels to compile.
constexpr int kStretchSteps = 8;

class Model final : public TakeModel {
 public:
  explicit Model(const TensorFile& file)
      : shape(Shape::read(file)),
        generator(shape, file),
        mean(
            file.tensor("mean", {static_cast<std::size_t>(shape.whole().rows), shape.layers.size()})
                .values) {}

  double rate() const override { return shape.rate; }

  int max_frames() const override {
    return std::ranges::max(shape.layers, {}, &Layer::offset).offset +
           static_cast<int>(std::ceil(kMaxLayerDelaySeconds * shape.rate)) +
           stretched(shape.frames, 1 + kMaxRetarget) * shape.hop();
  }

  std::vector<std::string> classes() const override { return {"take"}; }
  std::unique_ptr<TakeMaker> maker() const override;

  Shape shape;
  Generator generator;
  std::vector<float> mean;  // [bin][layer]
};

// What chance decides for one layer of a take.
struct Draw {
  Noise noise;
  double stretch;
  double delay_seconds;
  double gain;
};

Draw draw_layer(const TakeRequest& request, int layer) {
  Random random(derive_seed(request.seed, layer));
  const double amount = std::clamp(request.variation, 0.0F, 1.0F);
  const double steps = std::round(kStretchSteps * amount * random.bipolar());
  return {{random.bits(), request.variation},
          1 + std::clamp<double>(request.retarget, 0, kMaxRetarget) * steps / kStretchSteps,
          std::clamp<double>(request.layer_delay_seconds, 0, kMaxLayerDelaySeconds) * amount *
              random.uniform(),
          std::pow(10.0, request.layer_gain_db * amount * random.bipolar() / 20)};
}

// Drops most of the silence before the attack, with the echo that Griffin-Lim leaves in it.
void trim(std::vector<float>& samples, const Shape& shape, double stretch) {
  const int fade = shape.hop() / 2;
  const int cut = std::max(stretched(shape.lead(), std::min(stretch, 1.0)) - fade, 0);
  samples.erase(samples.begin(), samples.begin() + cut);
  for (int i = 0; i < fade; ++i) {
    const float gain = static_cast<float>(i) / static_cast<float>(fade);
    samples[i] *= gain;
    samples[samples.size() - 1 - i] *= gain;
  }
}

class Maker final : public TakeMaker {
 public:
  explicit Maker(const Model& model) : model_(model), inverter_(model.shape.fft_size) {}

  // The thesis makes a batch of takes and shuffles their layers. Running the generator afresh for
  // each layer gives the same, one take at a time.
  std::vector<float> make(const TakeRequest& request) override {
    const Shape& shape = model_.shape;
    std::vector<Draw> draws(shape.layers.size());
    std::vector<std::size_t> starts(draws.size());
    for (int i = 0; i < shape.channels(); ++i) {
      draws[i] = draw_layer(request, i);
      starts[i] = shape.layers[i].offset + std::lround(draws[i].delay_seconds * shape.rate);
    }
    const std::size_t earliest = std::ranges::min(starts);
    std::vector<float> take;
    for (int i = 0; i < shape.channels(); ++i) {
      const std::vector<float> layer = make_layer(draws[i], i);
      const std::size_t start = starts[i] - earliest;
      take.resize(std::max(take.size(), start + layer.size()));
      add_scaled(layer.data(), static_cast<float>(shape.layers[i].gain * draws[i].gain),
                 std::span(take).subspan(start, layer.size()));
    }
    const auto [low, high] = std::ranges::minmax(take);
    if (const float peak = std::max(-low, high); peak > 1) {
      for (float& sample : take) sample /= peak;
    }
    return take;
  }

 private:
  std::vector<float> make_layer(const Draw& draw, int layer) {
    const Shape& shape = model_.shape;
    const GridSize size{shape.whole().rows, stretched(shape.frames, draw.stretch)};
    const Grid* picture = &model_.generator.run(draw.noise, draw.stretch, scratch_);
    if (picture->size() != size) {
      scratch_.resizer.resize(*picture, size, enlarged_);
      picture = &enlarged_;
    }
    read_magnitudes(*picture, layer);
    // The phase of a complex Gaussian is uniform, and follows the variation as the rest does.
    Grid phases({size.columns, size.rows}, 2);
    draw.noise.add_to(phases, kPhaseStream + layer, 1);
    const std::span guess(reinterpret_cast<std::complex<float>*>(phases.values().data()),
                          magnitudes_.size());
    continue_partials(magnitudes_, size.rows, guess);
    std::vector<float> samples = inverter_.invert(magnitudes_, guess, kIterations);
    trim(samples, shape, draw.stretch);
    return samples;
  }

  void read_magnitudes(const Grid& picture, int layer) {
    const Shape& shape = model_.shape;
    const std::size_t bins = picture.size().rows;
    const auto deviation = static_cast<float>(shape.deviation);
    const auto ceiling = static_cast<float>(shape.ceiling);
    const auto floor = static_cast<float>(shape.floor);
    const float added = std::exp(floor);
    magnitudes_.resize(bins * picture.size().columns);
    for (int bin = 0; bin < picture.size().rows; ++bin) {
      const float mean = model_.mean[bin * shape.channels() + layer];
      for (int frame = 0; frame < picture.size().columns; ++frame) {
        const float level = picture.cell(bin, frame)[layer] * deviation + mean;
        // Written so that a NaN, from weights that overflow, is silence.
        magnitudes_[frame * bins + bin] =
            level > floor ? std::exp(std::min(level, ceiling)) - added : 0;
      }
    }
  }

  const Model& model_;
  Generator::Scratch scratch_;
  Grid enlarged_;
  GriffinLim inverter_;
  std::vector<float> magnitudes_;
};

std::unique_ptr<TakeMaker> Model::maker() const { return std::make_unique<Maker>(*this); }

}  // namespace
}  // namespace specsingan

std::shared_ptr<const TakeModel> load_specsingan(const TensorFile& file) {
  return std::make_shared<specsingan::Model>(file);
}

}  // namespace thrum
