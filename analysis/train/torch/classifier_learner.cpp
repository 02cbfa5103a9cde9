// The classifier's network on LibTorch.
#include "analysis/train/torch/network.h"
// The rest must follow it.
#include <ATen/TensorOperators.h>
#include <ATen/ops/cat.h>
#include <ATen/ops/conv2d.h>
#include <ATen/ops/linear.h>
#include <ATen/ops/max_pool2d.h>
#include <c10/core/GradMode.h>

#include <cmath>

#include "analysis/measure/inception.h"
#include "analysis/train/classifier/learner.h"

namespace thrum::inception {
namespace {

// Signals are [example, channel, frame, band], with the channels last in memory.
struct TensorOps {
  at::Tensor convolve(const std::string& name, const at::Tensor& x) const {
    const at::Tensor& matrix = network[name + ".weight"];
    const std::int64_t kernel = std::lround(std::sqrt(matrix.size(1) / x.size(1)));
    return at::conv2d(x, matrix.view({matrix.size(0), -1, kernel, kernel}), network[name + ".bias"],
                      1, kernel / 2)
        .relu();
  }

  static at::Tensor halve(const at::Tensor& x) { return at::max_pool2d(x, 2); }
  static at::Tensor dilate(const at::Tensor& x) { return at::max_pool2d(x, 3, 1, 1); }
  static at::Tensor join(const std::vector<at::Tensor>& parts) { return at::cat(parts, 1); }

  const train::Network& network;
};

class TorchLearner final : public Learner {
 public:
  TorchLearner(int classes, at::Device device, Random random)
      : device_(device), network_({.variance_memory = 0.99, .weight_decay = 0.05}, device, random) {
    for (const Layer& layer : layers()) {
      const int inputs = layer.in * layer.kernel * layer.kernel;
      network_.add_layer(layer.name, {layer.out, inputs}, layer.out, train::he_limit(inputs));
    }
    network_.add_layer("score", {classes, kDimensions}, classes,
                       train::glorot_limit(kDimensions, classes));
  }

  double step(const Batch& batch, double learning_rate) override {
    const at::Tensor logs = logits(batch.spectrograms).log_softmax(1);
    const at::Tensor loss =
        -(logs * train::view_of(batch.classes, logs.sizes()).to(device_)).sum(1).mean();
    loss.backward();
    network_.parameters.update(learning_rate);
    return loss.item<double>();
  }

  std::vector<float> probabilities(std::span<const float> spectrograms) const override {
    const c10::NoGradGuard no_grad;
    return train::from_torch(logits(spectrograms).softmax(1)).values;
  }

  TensorFile weights() const override {
    TensorFile file;
    for (const std::string& name : network_.names()) {
      file.tensors[name] = train::from_torch(network_[name]);
    }
    return file;
  }

  TensorFile save() const override {
    TensorFile checkpoint;
    network_.save(checkpoint);
    return checkpoint;
  }

  void restore(const TensorFile& checkpoint) override { network_.restore(checkpoint); }

 private:
  at::Tensor logits(std::span<const float> spectrograms) const {
    const at::Tensor input =
        train::view_of(spectrograms, {-1, kInputSize.rows, kInputSize.columns, kInputChannels});
    const TensorOps ops{network_};
    const at::Tensor cells = run_blocks(ops, input.to(device_).permute({0, 3, 1, 2}));
    const at::Tensor mean = cells.flatten(2).mean(2);
    return at::linear(mean * (mean.square().mean(1, true) + kMinMeanSquare).rsqrt(),
                      network_["score.weight"], network_["score.bias"]);
  }

  at::Device device_;
  train::Network network_;
};

}  // namespace

std::unique_ptr<Learner> make_learner(int classes, train::Device device, Random random) {
  return std::make_unique<TorchLearner>(classes, train::pick_device(device), random);
}

}  // namespace thrum::inception
