// A network's parameters, their first values, and its tensors that are saved but not learnt.
#pragma once

#include "analysis/train/torch/parameters.h"
// The rest must follow it.
#include <map>
#include <string>

#include "base/random.h"

namespace thrum::train {

class Network {
 public:
  Network(Parameters::Settings settings, at::Device device, Random random)
      : parameters(settings), device_(device), random_(random) {}

  at::Tensor uniform(at::IntArrayRef shape, double limit);
  at::Tensor constant(at::IntArrayRef shape, double value) const;
  void add(const std::string& name, const at::Tensor& value, double rate_scale = 1);
  // NAME.weight, uniform up to `limit`, and NAME.bias at zero.
  void add_layer(const std::string& name, at::IntArrayRef shape, std::int64_t outputs, double limit,
                 double rate_scale = 1);
  // The papers' conditioning: an embedding of `size` values for each class, then a dense layer.
  void add_label(const std::string& name, int classes, int size, int outputs);

  const at::Tensor& operator[](const std::string& name) const { return parameters[name]; }
  at::Tensor label(const std::string& name, const at::Tensor& classes) const;
  const std::vector<std::string>& names() const { return names_; }
  std::int64_t size() const;

  void save(TensorFile& checkpoint) const;
  void restore(const TensorFile& checkpoint);

  Parameters parameters;
  std::map<std::string, at::Tensor> buffers;

 private:
  at::Device device_;
  Random random_;
  std::vector<std::string> names_;
};

// Glorot and Bengio's limit for uniform weights, which the papers take from Keras.
double glorot_limit(double inputs, double outputs);

// He and others', with which a layer and its ReLU keep their input's level.
double he_limit(double inputs);

}  // namespace thrum::train
