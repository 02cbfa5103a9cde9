#include "analysis/train/torch/wavegan_generator.h"

#include <ATen/TensorOperators.h>
#include <ATen/ops/arange.h>
#include <ATen/ops/batch_norm.h>
#include <ATen/ops/cat.h>
#include <ATen/ops/eye.h>
#include <ATen/ops/leaky_relu.h>
#include <ATen/ops/linear.h>
#include <c10/core/GradMode.h>

#include <cmath>

namespace thrum::wavegan {
namespace {

using train::Parameters;

// Keras's.
constexpr double kNormMomentum = 0.01;
constexpr double kNormEpsilon = 1e-3;
// The averaged weights remember about this share of the steps so far, and at most so many.
constexpr double kAveragedShare = 0.05;
constexpr double kMaxAveragedSteps = 200;
constexpr double kAnchorSharpness = 8;
constexpr float kUnusedAnchorLogit = -1000;
// The first takes are quiet noise.
constexpr double kFirstBandLogit = -7;
constexpr double kFirstGateLogit = -3;

Parameters::Settings settings_for(const Recipe& recipe) {
  if (recipe.adversarial) {
    return {.momentum = 0.5, .variance_memory = 0.99, .epsilon = 1e-12, .rotate = true};
  }
  if (!recipe.paper) return {.variance_memory = 0.99, .epsilon = 1e-12, .rotate = true};
  if (recipe.hifi) return {.momentum = 0.8, .variance_memory = 0.99, .weight_decay = 0.01};
  return {.momentum = 0.5, .variance_memory = 0.9};
}

}  // namespace

Generator::Generator(const Recipe& recipe, at::Device device, Random random)
    : network(settings_for(recipe), device, random),
      shape_(recipe.shape),
      paper_(recipe.paper),
      device_(device) {
  const Polyphase polyphase(shape_.upsampling);
  shares_ = train::view_of(polyphase.shares, {-1, kKernel}).clone().to(device);
  if (paper_) {
    add_papers_layers();
    return;
  }
  if (recipe.adversarial) {
    add_class_codes();
  } else {
    add_anchors(recipe.counts);
  }
  add_default_layers();
  for (const std::string& name : network.names()) {
    network.buffers[name + ".average"] = network[name].detach().clone();
  }
  network.buffers["averaged"] = network.constant({1}, 0);
}

void Generator::add_papers_layers() {
  const int classes = shape_.class_count();
  const int units = shape_.frames(0) * shape_.channels(0);
  network.add_label("label", classes, kEmbeddingPerClass * classes, shape_.frames(0));
  network.add_layer("dense", {units, shape_.latent}, units, glorot_limit(shape_.latent, units));
  add_norm("dense", shape_.channels(0));
  for (int i = 0; i < shape_.layers; ++i) {
    const int in = shape_.inputs(i);
    const int out = shape_.channels(i + 1);
    network.add_layer(layer_name(i), {kKernel * out, in}, out,
                      glorot_limit(kKernel * in, kKernel * out));
    if (i + 1 < shape_.layers) add_norm(layer_name(i), out);
  }
}

// An anchor starts in the direction of its recording, with a code of its own. The layers after it
// can then tell the recordings apart from the first step, and need not learn their blurred mean.
void Generator::add_anchors(const std::vector<int>& counts) {
  std::vector<float> weights;
  std::vector<float> biases;
  for (const int count : counts) {
    for (int i = 0; i < shape_.anchors; ++i) {
      std::vector<float> direction = direction_of(shape_, i);
      direction.resize(shape_.latent);
      weights.insert(weights.end(), direction.begin(), direction.end());
      biases.push_back(i < count ? 0 : kUnusedAnchorLogit);
    }
  }
  const std::int64_t anchors = std::ssize(biases);
  network.add("anchor.weight",
              (kAnchorSharpness * train::view_of(weights, {anchors, -1})).to(device_));
  network.add("anchor.bias", train::view_of(biases, {anchors}).clone().to(device_));
  const at::Tensor of_class = network.uniform({shape_.class_count(), 1, shape_.code}, 1);
  const at::Tensor own = network.uniform({shape_.class_count(), shape_.anchors, shape_.code}, 1);
  network.add("anchor.code", (of_class + own).flatten(0, 1).clone(), 8);
  network.add("code.weight", network.uniform({shape_.code, shape_.latent}, 0.01));
}

// A class's only anchor is always chosen, and the latent vector moves freely around its code.
void Generator::add_class_codes() {
  const int classes = shape_.class_count();
  network.add("anchor.weight", network.constant({classes, shape_.latent}, 0));
  network.add("anchor.bias", network.constant({classes}, 0));
  network.add("anchor.code", network.uniform({classes, shape_.code}, 1), 8);
  network.add("code.weight",
              network.uniform({shape_.code, shape_.latent}, 2 / std::sqrt(1.0 * shape_.latent)), 4);
}

// With no normalisation, each layer starts by keeping its input's level.
void Generator::add_default_layers() {
  const int units = shape_.frames(0) * shape_.channels(0);
  network.add_layer("dense", {units, shape_.code}, units, he_limit(shape_.code), 8);
  const double taps = shape_.upsampling == Upsampling::kZeros ? 1.0 * kKernel / kStride : kKernel;
  for (int i = 0; i < shape_.layers; ++i) {
    const int in = shape_.inputs(i);
    const int out = shape_.channels(i + 1);
    const double size = i + 1 < shape_.layers ? 1 : 0.05;
    network.add_layer(layer_name(i), {kKernel * out, in}, out, size * he_limit(taps * in));
    if (shape_.jitters(i)) {
      network.add(layer_name(i) + ".jitter", network.uniform({shape_.jitter, in}, 0.1), 4);
    }
  }
  const int in = shape_.channels(shape_.gain_layer());
  network.add_layer("gains", {shape_.bands + 1, in}, shape_.bands + 1, 0.1 * he_limit(in), 4);
  network["gains.bias"].detach().fill_(kFirstBandLogit)[shape_.bands].fill_(kFirstGateLogit);
}

void Generator::add_norm(const std::string& name, int channels) {
  network.add(name + ".scale", network.constant({channels}, 1));
  network.add(name + ".shift", network.constant({channels}, 0));
  network.buffers[name + ".running_mean"] = network.constant({channels}, 0);
  network.buffers[name + ".running_variance"] = network.constant({channels}, 1);
}

const at::Tensor& Generator::weight(const std::string& name, bool training) const {
  return training || paper_ ? network[name] : network.buffers.at(name + ".average");
}

at::Tensor Generator::dense(const std::string& name, const at::Tensor& x, bool training) const {
  return at::linear(x, weight(name + ".weight", training), weight(name + ".bias", training));
}

at::Tensor Generator::normalised(const std::string& name, const at::Tensor& x,
                                 bool training) const {
  if (!paper_) return x;
  return at::batch_norm(x.flatten(0, 1), network[name + ".scale"], network[name + ".shift"],
                        network.buffers.at(name + ".running_mean"),
                        network.buffers.at(name + ".running_variance"), training, kNormMomentum,
                        kNormEpsilon, true)
      .view_as(x);
}

// Like all signals here, it is [example, frame, channel].
at::Tensor Generator::first_signal(const Batch& batch, bool training) const {
  const at::Tensor classes = train::view_of(batch.classes, {-1, shape_.class_count()}).to(device_);
  at::Tensor x = train::view_of(batch.latents, {-1, shape_.latent}).to(device_);
  if (shape_.code > 0) {
    const at::Tensor shares =
        dense("anchor", x, training).view({x.size(0), -1, shape_.anchors}).softmax(2) *
        classes.unsqueeze(2);
    x = shares.flatten(1).mm(weight("anchor.code", training)) +
        at::linear(x, weight("code.weight", training));
  }
  x = dense("dense", x, training).view({-1, shape_.frames(0), shape_.channels(0)});
  x = at::leaky_relu(normalised("dense", x, training), shape_.leak);
  return shape_.code > 0 ? x : at::cat({x, network.label("label", classes).unsqueeze(2)}, 2);
}

at::Tensor Generator::upsampled(int layer, const at::Tensor& x, bool training) const {
  const std::string name = layer_name(layer);
  const int in = shape_.inputs(layer);
  const int out = shape_.channels(layer + 1);
  const at::Tensor by_phase = shares_.mm(weight(name + ".weight", training).view({kKernel, -1}))
                                  .view({kStride, -1, out, in})
                                  .transpose(1, 2)
                                  .reshape({kStride * out, -1, in});
  at::Tensor y = convolve(x, by_phase, weight(name + ".bias", training).repeat({kStride}))
                     .reshape({x.size(0), -1, out});
  if (layer + 1 == shape_.layers) return y;
  // The thesis normalises after the activation, and the footstep paper before.
  return shape_.scaled ? normalised(name, at::leaky_relu(y, shape_.leak), training)
                       : at::leaky_relu(normalised(name, y, training), shape_.leak);
}

// Mixes each hop at its own gains and at the next hop's, and fades from one mix to the other.
at::Tensor Generator::with_noise(const at::Tensor& wave, const at::Tensor& gains,
                                 const Batch& batch) const {
  const std::int64_t examples = gains.size(0);
  const std::int64_t hops = gains.size(1);
  const at::Tensor next = at::cat({gains.narrow(1, 1, hops - 1), gains.narrow(1, hops - 1, 1)}, 1);
  const std::vector<at::Tensor> parts = at::cat({gains, next}).split(shape_.bands, 2);
  const at::Tensor noise = train::view_of(batch.noise, {hops, shape_.bands, kGainHop}).to(device_);
  const at::Tensor mixes =
      parts[0].transpose(0, 1).bmm(noise).transpose(0, 1).reshape({2, examples, hops, kGainHop}) +
      parts[1].reshape({2, examples, hops, 1}) * wave.reshape({examples, hops, kGainHop});
  const std::vector<at::Tensor> ends = mixes.unbind();
  return ends[0].lerp(ends[1], at::arange(kGainHop, wave.options()) / kGainHop).flatten(1);
}

at::Tensor Generator::make(const Batch& batch, bool training) const {
  at::Tensor x = first_signal(batch, training);
  at::Tensor gains;
  for (int layer = 0; layer < shape_.layers; ++layer) {
    if (shape_.jitters(layer)) {
      const at::Tensor values =
          train::view_of(batch.jitter[layer], {x.size(0), -1, shape_.jitter}).to(device_);
      x = x * (1 + values.matmul(weight(layer_name(layer) + ".jitter", training)));
    }
    if (shape_.bands > 0 && layer == shape_.gain_layer()) {
      gains = dense("gains", x, training).sigmoid();
    }
    x = upsampled(layer, x, training);
  }
  return (gains.defined() ? with_noise(x, gains, batch) : x.squeeze(2)).tanh();
}

void Generator::update(double learning_rate) {
  network.parameters.update(learning_rate);
  if (paper_) return;
  const c10::NoGradGuard no_grad;
  const auto steps = network.buffers["averaged"].add_(1).item<double>();
  const double memory = std::clamp(kAveragedShare * steps, 1.0, kMaxAveragedSteps);
  for (const std::string& name : network.names()) {
    network.buffers[name + ".average"].lerp_(network[name], 1 / memory);
  }
}

// Batch normalisation becomes a scale and a shift, inside the layer's weights where it can.
void Generator::fold_norm(const std::string& name, bool after_activation, TensorFile& file) const {
  const at::Tensor scale = network[name + ".scale"] /
                           (network.buffers.at(name + ".running_variance") + kNormEpsilon).sqrt();
  const at::Tensor shift =
      network[name + ".shift"] - scale * network.buffers.at(name + ".running_mean");
  if (after_activation) {
    file.tensors[name + ".scale"] = train::from_torch(scale);
    file.tensors[name + ".shift"] = train::from_torch(shift);
    return;
  }
  const at::Tensor& weights = network[name + ".weight"];
  const at::Tensor& bias = network[name + ".bias"];
  const std::int64_t channels = scale.size(0);
  file.tensors[name + ".weight"] =
      train::from_torch(weights * scale.repeat({weights.size(0) / channels}).unsqueeze(1));
  file.tensors[name + ".bias"] =
      train::from_torch((bias.view({-1, channels}) * scale + shift).flatten());
}

TensorFile Generator::model() const {
  const c10::NoGradGuard no_grad;
  TensorFile file;
  shape_.write(file);
  for (const std::string& name : network.names()) {
    if (name.starts_with("label") || name.ends_with(".scale") || name.ends_with(".shift")) continue;
    file.tensors[name] = train::from_torch(weight(name, false));
  }
  if (!paper_) return file;
  file.tensors["label"] =
      train::from_torch(network.label("label", at::eye(shape_.class_count(), shares_.options())));
  fold_norm("dense", false, file);
  for (int i = 0; i + 1 < shape_.layers; ++i) fold_norm(layer_name(i), shape_.scaled, file);
  return file;
}

}  // namespace thrum::wavegan
