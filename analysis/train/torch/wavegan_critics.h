// The two adversaries of WaveGAN's generator.
#pragma once

#include "analysis/train/torch/wavegan_layers.h"
// The rest must follow it.
#include <memory>

#include "analysis/train/wavegan/recipe.h"

namespace thrum::wavegan {

class Critic {
 public:
  struct Examples {
    at::Tensor real;  // [example, sample]
    at::Tensor made;
    at::Tensor classes;  // [example, class], of both
  };

  explicit Critic(Network layers) : network(std::move(layers)) {}
  virtual ~Critic() = default;

  virtual at::Tensor own_loss(const Examples& examples, Random& random) = 0;
  virtual at::Tensor generator_loss(const Examples& examples) = 0;

  Network network;
};

// WaveGAN's strided critic with the loss of WGAN-GP.
std::unique_ptr<Critic> make_wasserstein_critic(const Recipe& recipe, at::Device device,
                                                Random random);
// HiFi-GAN's multi-scale and multi-period discriminators, with least squares and feature matching.
std::unique_ptr<Critic> make_hifi_critic(const Recipe& recipe, at::Device device, Random random);

}  // namespace thrum::wavegan
