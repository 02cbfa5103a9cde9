#include "analysis/train/torch/network.h"

#include <ATen/ops/empty.h>
#include <ATen/ops/full.h>
#include <ATen/ops/linear.h>

#include <algorithm>
#include <cmath>

#include "base/error.h"

namespace thrum::train {

at::Tensor Network::uniform(at::IntArrayRef shape, double limit) {
  const at::Tensor tensor = at::empty(shape);
  for (float& value : values_of(tensor)) value = static_cast<float>(limit * random_.bipolar());
  return tensor.to(device_);
}

at::Tensor Network::constant(at::IntArrayRef shape, double value) const {
  return at::full(shape, value, at::device(device_).dtype(at::kFloat));
}

void Network::add(const std::string& name, const at::Tensor& value, double rate_scale) {
  parameters.add(name, value, rate_scale);
  names_.push_back(name);
}

void Network::add_layer(const std::string& name, at::IntArrayRef shape, std::int64_t outputs,
                        double limit, double rate_scale) {
  add(name + ".weight", uniform(shape, limit), rate_scale);
  add(name + ".bias", constant({outputs}, 0), rate_scale);
}

void Network::add_label(const std::string& name, int classes, int size, int outputs) {
  add(name + ".embedding", uniform({classes, size}, 0.05));
  add_layer(name, {outputs, size}, outputs, glorot_limit(size, outputs));
}

at::Tensor Network::label(const std::string& name, const at::Tensor& classes) const {
  return at::linear(classes.mm(parameters[name + ".embedding"]), parameters[name + ".weight"],
                    parameters[name + ".bias"]);
}

std::int64_t Network::size() const {
  std::int64_t count = 0;
  for (const std::string& name : names_) count += parameters[name].numel();
  return count;
}

void Network::save(TensorFile& checkpoint) const {
  parameters.save(checkpoint);
  for (const auto& [name, tensor] : buffers) checkpoint.tensors[name] = from_torch(tensor);
}

void Network::restore(const TensorFile& checkpoint) {
  parameters.restore(checkpoint);
  for (auto& [name, tensor] : buffers) {
    const auto saved = checkpoint.tensors.find(name);
    if (saved == checkpoint.tensors.end() ||
        !std::ranges::equal(saved->second.shape, tensor.sizes())) {
      throw Error("'" + checkpoint.path + "' does not fit the model: see its '" + name + "'");
    }
    tensor = to_torch(saved->second, device_);
  }
}

double glorot_limit(double inputs, double outputs) { return std::sqrt(6 / (inputs + outputs)); }

double he_limit(double inputs) { return std::sqrt(6 / inputs); }

}  // namespace thrum::train
