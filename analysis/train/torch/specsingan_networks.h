// SpecSinGAN's generator and critics on LibTorch (Barahona-Ríos, section 6.2.2). Spectrograms are
// [batch][layer][bin][frame].
#pragma once

#include "analysis/train/torch/aten.h"
// The rest must follow it.
#include <functional>
#include <map>
#include <string>

#include "analysis/train/specsingan/learner.h"

namespace thrum::specsingan {

// By their names in a file. A kernel is a matrix with a row for each output.
using Weights = std::map<std::string, at::Tensor>;

at::Tensor to_torch(const Grid& grid, at::Device device);
at::Tensor crop(const at::Tensor& picture, const Window& window);

class GrowingGenerator {
 public:
  // The noise, before its gain, for a window of a stage's input.
  using NoiseSource = std::function<at::Tensor(int stage, const Window& window)>;

  // `shape` has no stages yet.
  GrowingGenerator(Shape shape, at::Device device, std::uint64_t seed);

  // Adds a stage.
  void grow(GridSize size, float noise_gain);
  void set_noise_gain(int stage, float gain) { noise_gains_[stage] = gain; }
  const std::vector<float>& noise_gains() const { return noise_gains_; }
  const Shape& shape() const { return shape_; }
  const Weights& weights() const { return weights_; }

  // Computes no more of each stage than the window depends on.
  at::Tensor run(const NoiseSource& noise, const Window& window, double stretch = 1) const;

 private:
  struct Pass;

  void add_block(const std::string& name, int inputs, double gain, Random& random);
  at::Tensor block(const std::string& name, const at::Tensor& in, int padding) const;
  at::Tensor stage(int index, at::Tensor in, int first_row) const;
  at::Tensor first_features(const Pass& pass) const;
  at::Tensor features(const Pass& pass, int index, const Window& window) const;

  Shape shape_;
  at::Device device_;
  std::uint64_t seed_;
  Weights weights_;
  std::vector<float> noise_gains_;
};

// Scores each patch of each layer.
class Critic {
 public:
  Critic(std::string name, const Shape& shape, int dilation, at::Device device, std::uint64_t seed);

  const Weights& weights() const { return weights_; }

  // `pictures` are a window, from `first_row` on, of a stage that has `rows` in all.
  at::Tensor run(const at::Tensor& pictures, int first_row, int rows) const;

 private:
  std::string name_;
  int dilation_;
  bool placed_;
  Weights weights_;
};

}  // namespace thrum::specsingan
