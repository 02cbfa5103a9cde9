// WaveGAN's generator on LibTorch.
#pragma once

#include "analysis/train/torch/wavegan_layers.h"
// The rest must follow it.
#include "analysis/train/wavegan/batches.h"

namespace thrum::wavegan {

class Generator {
 public:
  Generator(const Recipe& recipe, at::Device device, Random random);

  // [example, sample]. Out of `training` it has the weights and statistics that model() has.
  at::Tensor make(const Batch& batch, bool training) const;
  // Takes a step along the gradients, and moves the averaged weights after it.
  void update(double learning_rate);
  TensorFile model() const;

  Network network;

 private:
  void add_papers_layers();
  void add_anchors(const std::vector<int>& counts);
  void add_class_codes();
  void add_default_layers();
  void add_norm(const std::string& name, int channels);

  const at::Tensor& weight(const std::string& name, bool training) const;
  at::Tensor dense(const std::string& name, const at::Tensor& x, bool training) const;
  at::Tensor normalised(const std::string& name, const at::Tensor& x, bool training) const;
  at::Tensor first_signal(const Batch& batch, bool training) const;
  at::Tensor upsampled(int layer, const at::Tensor& x, bool training) const;
  at::Tensor with_noise(const at::Tensor& wave, const at::Tensor& gains, const Batch& batch) const;
  void fold_norm(const std::string& name, bool after_activation, TensorFile& file) const;

  Shape shape_;
  bool paper_;
  at::Device device_;
  at::Tensor shares_;  // of Polyphase
};

}  // namespace thrum::wavegan
