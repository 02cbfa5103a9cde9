#include "analysis/train/torch/wavegan_discriminator.h"

#include <ATen/TensorOperators.h>
#include <ATen/ops/conv2d.h>
#include <ATen/ops/leaky_relu.h>
#include <c10/core/GradMode.h>

#include <cmath>

namespace thrum::wavegan {
namespace {

constexpr int kColumns = 3;
constexpr double kLeak = 0.2;

}  // namespace

Discriminator::Discriminator(Design design, const at::Tensor& sample, int classes, Network& network)
    : design_(std::move(design)), network_(&network) {
  std::int64_t in = sample.size(3);
  for (std::size_t i = 0; i < design_.layers.size(); ++i) {
    const Layer& layer = design_.layers[i];
    in *= layer.fold;
    const std::int64_t inputs = in * layer.rows * kColumns;
    network.add_layer(layer_name(i), {layer.out, inputs}, layer.out, he_limit(inputs));
    in = layer.out;
  }
  const c10::NoGradGuard no_grad;
  const std::int64_t units = features(sample, at::kFloat).size(1);
  // The first row serves every class. Their units suit a learning rate like the layers'.
  network.add(design_.name + ".score", network.uniform({1 + classes, units}, 0.1), 16);
}

std::string Discriminator::layer_name(std::size_t index) const {
  return design_.name + ".conv" + std::to_string(index);
}

at::Tensor Discriminator::features(const at::Tensor& input, at::ScalarType type) const {
  const auto channels_first = [](const at::Tensor& x) { return x.permute({0, 3, 1, 2}); };
  at::Tensor x = input.to(type);
  for (std::size_t i = 0; i < design_.layers.size(); ++i) {
    const Layer& layer = design_.layers[i];
    x = x.reshape({x.size(0), x.size(1), -1, x.size(3) * layer.fold});
    const at::Tensor weights =
        (*network_)[layer_name(i) + ".weight"].to(type).view({layer.out, layer.rows, kColumns, -1});
    x = at::conv2d(channels_first(x), channels_first(weights),
                   (*network_)[layer_name(i) + ".bias"].to(type), {layer.row_stride, 1},
                   {layer.rows / 2, kColumns / 2});
    x = at::leaky_relu(x, kLeak).permute({0, 2, 3, 1});
  }
  x = x.to(at::kFloat);
  return (design_.pooled.empty() ? x : x.mean(design_.pooled)).flatten(1);
}

at::Tensor Discriminator::scores(const at::Tensor& input, const at::Tensor& classes,
                                 at::ScalarType type) const {
  const at::Tensor hidden = features(input, type);
  const at::Tensor& rows = (*network_)[design_.name + ".score"];
  const at::Tensor weights = rows.narrow(0, 0, 1) + classes.mm(rows.narrow(0, 1, classes.size(1)));
  return (hidden * weights).sum(1) / std::sqrt(hidden.size(1));
}

}  // namespace thrum::wavegan
