#include "analysis/train/torch/wavegan_critics.h"

#include <ATen/TensorOperators.h>
#include <ATen/ops/avg_pool1d.h>
#include <ATen/ops/cat.h>
#include <ATen/ops/constant_pad_nd.h>
#include <ATen/ops/conv2d.h>
#include <ATen/ops/leaky_relu.h>
#include <ATen/ops/linear.h>
#include <ATen/ops/reflection_pad1d.h>
#include <ATen/ops/stack.h>
#include <c10/core/GradMode.h>

#include <cmath>
#include <numeric>

#include "analysis/train/torch/gradient_penalty.h"

namespace thrum::wavegan {
namespace {

// Off the paper preset the embedding is small: its dense layer would outweigh a narrow critic.
void add_label(Network& network, const std::string& name, const Recipe& recipe, int length) {
  const int classes = recipe.shape.class_count();
  network.add_label(name, classes, classes * (recipe.paper ? kEmbeddingPerClass : 1), length);
}

// Gulrajani and others, "Improved training of Wasserstein GANs", with their settings for Adam.
class WassersteinCritic final : public Critic {
 public:
  WassersteinCritic(const Recipe& recipe, at::Device device, Random random)
      : Critic({{.momentum = 0.5, .variance_memory = 0.9}, device, random}),
        layers_(recipe.shape.layers) {
    add_label(network, "critic.label", recipe, recipe.shape.length);
    int in = 2;
    for (int i = 0; i < layers_; ++i) {
      const int out = recipe.critic_width << i;
      network.add_layer(name(i), {out, kKernel, in}, out,
                        glorot_limit(kKernel * in, kKernel * out));
      in = out;
    }
    const int units = recipe.shape.frames(0) * in;
    network.add_layer("critic.score", {1, units}, 1, glorot_limit(units, 1));
  }

  at::Tensor own_loss(const Examples& examples, Random& random) override {
    const at::Tensor label = network.label("critic.label", examples.classes);
    std::vector<float> shares(examples.real.size(0));
    for (float& share : shares) share = static_cast<float>(random.uniform());
    const at::Tensor between =
        examples.real.lerp(examples.made, train::view_of(shares, {-1, 1}).to(label.device()));
    const auto critic = [&](const at::Tensor& sounds) { return score(sounds, label); };
    return critic(examples.made).mean() - critic(examples.real).mean() +
           kPenaltyWeight * train::gradient_penalty(critic, between, {1});
  }

  at::Tensor generator_loss(const Examples& examples) override {
    return -score(examples.made, network.label("critic.label", examples.classes)).mean();
  }

 private:
  static constexpr double kPenaltyWeight = 10;
  static constexpr double kLeak = 0.2;

  static std::string name(int layer) { return "critic.down" + std::to_string(layer); }

  // A stride of 4 is a stride of 1 over frames of 4 samples, with the kernel padded to 7 of them.
  at::Tensor score(const at::Tensor& sounds, const at::Tensor& label) const {
    at::Tensor x = at::stack({sounds, label}, 2);
    for (int i = 0; i < layers_; ++i) {
      const std::int64_t channels = kStride * x.size(2);
      const at::Tensor kernel = at::constant_pad_nd(network[name(i) + ".weight"], {0, 0, 1, 2});
      x = convolve(x.reshape({x.size(0), -1, channels}),
                   kernel.view({kernel.size(0), -1, channels}), network[name(i) + ".bias"]);
      x = at::leaky_relu(x, kLeak);
    }
    return at::linear(x.flatten(1), network["critic.score.weight"], network["critic.score.bias"]);
  }

  int layers_;
};

// Convolves [example, frame, in] with [out, in, tap], padded by half the kernel. With the padding
// done beforehand and the channels last, oneDNN takes about half the time over 41 taps.
at::Tensor convolve_strided(const at::Tensor& signal, const at::Tensor& weights,
                            const at::Tensor& bias, int stride, int groups) {
  const std::int64_t reach = weights.size(2) / 2;
  const at::Tensor padded = at::constant_pad_nd(signal, {0, 0, reach, reach}).contiguous();
  return at::conv2d(padded.unsqueeze(1).permute({0, 3, 1, 2}), weights.unsqueeze(2), bias,
                    {1, stride}, at::IntArrayRef{0, 0}, 1, groups)
      .permute({0, 2, 3, 1})
      .squeeze(1);
}

// Kong, Kim and Bae, "HiFi-GAN", with the class as a second channel.
class HifiCritic final : public Critic {
 public:
  HifiCritic(const Recipe& recipe, at::Device device, Random random)
      : Critic({{.momentum = 0.8, .variance_memory = 0.99, .weight_decay = 0.01}, device, random}) {
    const std::vector<Layer> by_scale{
        {128, 15},         {128, 41, 2, 4},   {256, 41, 2, 16}, {512, 41, 4, 16},
        {1024, 41, 4, 16}, {1024, 41, 1, 16}, {1024, 5},        {1, 3}};
    const std::vector<Layer> by_period{{32, 5, 3},   {128, 5, 3}, {512, 5, 3},
                                       {1024, 5, 3}, {1024, 5},   {1, 3}};
    for (int halvings = 0; halvings < 3; ++halvings) {
      add({"critic.scale" + std::to_string(halvings), by_scale, halvings, 1}, recipe);
    }
    for (const int period : {2, 3, 5, 7, 11}) {
      add({"critic.period" + std::to_string(period), by_period, 0, period}, recipe);
    }
  }

  at::Tensor own_loss(const Examples& examples, Random& /*random*/) override {
    const at::Tensor both = at::cat({examples.real, examples.made});
    at::Tensor loss = network.constant({}, 0);
    for (const Part& part : parts_) {
      if (part.spectral()) follow_largest_directions(part);
      const auto scores = features(part, both, examples.classes.repeat({2, 1})).back().chunk(2);
      loss = loss + (scores[0] - 1).square().mean() + scores[1].square().mean();
    }
    return loss;
  }

  at::Tensor generator_loss(const Examples& examples) override {
    at::Tensor loss = network.constant({}, 0);
    for (const Part& part : parts_) {
      const std::vector<at::Tensor> made = features(part, examples.made, examples.classes);
      const std::vector<at::Tensor> real = [&] {
        const c10::NoGradGuard no_grad;
        return features(part, examples.real, examples.classes);
      }();
      loss = loss + (made.back() - 1).square().mean();
      for (std::size_t i = 0; i < made.size(); ++i) {
        loss = loss + kMatchingWeight * (made[i] - real[i]).abs().mean();
      }
    }
    return loss;
  }

 private:
  static constexpr double kMatchingWeight = 2;
  static constexpr double kLeak = 0.1;
  static constexpr int kPaperWidth = 64;

  struct Layer {
    int out;
    int kernel;
    int stride = 1;
    int groups = 1;
  };

  struct Part {
    // The one that hears the sound as it is has spectral normalisation, and the others weight
    // normalisation.
    bool spectral() const { return halvings == 0 && period == 1; }
    std::string layer(std::size_t index) const { return name + ".conv" + std::to_string(index); }

    std::string name;
    std::vector<Layer> layers;
    int halvings;
    int period;
  };

  static at::Tensor unit(const at::Tensor& x) { return x / (x.norm() + 1e-12); }

  void add(Part part, const Recipe& recipe) {
    add_label(network, part.name + ".label", recipe, recipe.shape.length >> part.halvings);
    const auto narrowed = [&](int count) {
      return std::max(1, count * recipe.critic_width / kPaperWidth);
    };
    int in = 2;
    for (std::size_t i = 0; i < part.layers.size(); ++i) {
      Layer& layer = part.layers[i];
      if (layer.out > 1) layer.out = std::max(4, narrowed(layer.out));
      layer.groups = std::gcd(narrowed(layer.groups), std::gcd(in, layer.out));
      const std::string name = part.layer(i);
      const auto group_in = in / layer.groups;
      network.add_layer(name, {layer.out, group_in, layer.kernel}, layer.out,
                        1 / std::sqrt(1.0 * group_in * layer.kernel));
      if (part.spectral()) {
        network.buffers[name + ".direction"] = unit(network.uniform({layer.out}, 1));
      } else {
        network.add(name + ".norm", network[name + ".weight"].detach().norm(2, {1, 2}, true));
      }
      in = layer.out;
    }
    parts_.push_back(std::move(part));
  }

  // One round of the power method.
  void follow_largest_directions(const Part& part) {
    for (std::size_t i = 0; i < part.layers.size(); ++i) {
      const at::Tensor matrix = network[part.layer(i) + ".weight"].detach().flatten(1);
      at::Tensor& direction = network.buffers[part.layer(i) + ".direction"];
      direction = unit(matrix.mv(matrix.t().mv(direction)));
    }
  }

  at::Tensor kernel(const Part& part, const std::string& name) const {
    const at::Tensor& raw = network[name + ".weight"];
    if (!part.spectral()) return raw * (network[name + ".norm"] / raw.norm(2, {1, 2}, true));
    return raw / raw.flatten(1).t().mv(network.buffers.at(name + ".direction")).norm();
  }

  // The output of each layer. The last is the scores.
  std::vector<at::Tensor> features(const Part& part, const at::Tensor& sounds,
                                   const at::Tensor& classes) const {
    at::Tensor x = sounds.unsqueeze(1);
    for (int i = 0; i < part.halvings; ++i) x = at::avg_pool1d(x, 4, 2, 1);
    x = at::cat({x, network.label(part.name + ".label", classes).unsqueeze(1)}, 1);
    // Each phase of the period becomes an example of its own.
    x = at::reflection_pad1d(x, {0, (part.period - x.size(2) % part.period) % part.period});
    x = x.view({x.size(0), 2, -1, part.period}).permute({0, 3, 2, 1}).flatten(0, 1);
    std::vector<at::Tensor> outputs;
    for (std::size_t i = 0; i < part.layers.size(); ++i) {
      const Layer& layer = part.layers[i];
      x = convolve_strided(x, kernel(part, part.layer(i)), network[part.layer(i) + ".bias"],
                           layer.stride, layer.groups);
      if (i + 1 < part.layers.size()) x = at::leaky_relu(x, kLeak);
      outputs.push_back(x);
    }
    return outputs;
  }

  std::vector<Part> parts_;
};

}  // namespace

std::unique_ptr<Critic> make_wasserstein_critic(const Recipe& recipe, at::Device device,
                                                Random random) {
  return std::make_unique<WassersteinCritic>(recipe, device, random);
}

std::unique_ptr<Critic> make_hifi_critic(const Recipe& recipe, at::Device device, Random random) {
  return std::make_unique<HifiCritic>(recipe, device, random);
}

}  // namespace thrum::wavegan
