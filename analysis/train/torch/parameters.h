// Named tensors that learn, their optimiser, and the way between LibTorch's tensors and Thrum's.
#pragma once

#include "analysis/train/torch/aten.h"
// The rest must follow it.
#include <map>
#include <span>
#include <string>

#include "analysis/train/options.h"
#include "base/audio/tensors.h"

namespace thrum::train {

// Throws Error when a GPU is asked for and LibTorch has none.
at::Device pick_device(Device wanted);

// A view of memory that must outlive it.
at::Tensor view_of(std::span<const float> values, at::IntArrayRef shape);
// The values of a contiguous tensor on the CPU.
std::span<float> values_of(const at::Tensor& tensor);
at::Tensor to_torch(const Tensor& tensor, at::Device device);
Tensor from_torch(const at::Tensor& tensor);

// Adam. With `rotate`, each matrix runs it in the eigenbasis of its gradients' covariance over
// its inputs: the one-sided SOAP of Vyas and others, "SOAP: improving and stabilizing Shampoo
// using Adam".
class Parameters {
 public:
  struct Settings {
    double momentum = 0.9;
    double variance_memory = 0.999;
    double epsilon = 1e-8;
    bool rotate = false;
    double weight_decay = 0;  // decoupled, as in AdamW
  };

  explicit Parameters(Settings settings) : settings_(settings) {}

  // `rate_scale` scales the learning rate for this tensor.
  void add(const std::string& name, at::Tensor value, double rate_scale = 1);
  const at::Tensor& operator[](const std::string& name) const { return entries_.at(name).value; }

  // Takes one step, and clears the gradients. Within a ProcessGroupScope it steps by the process
  // group's mean.
  void update(double learning_rate);

  TensorFile gradients() const;
  void save(TensorFile& checkpoint) const;
  // Throws Error when a tensor is missing or has another shape.
  void restore(const TensorFile& checkpoint);

 private:
  struct Entry {
    double rate_scale;
    at::Tensor value;
    at::Tensor mean;  // this and the next are in the basis, if there is one
    at::Tensor variance;
    at::Tensor covariance{};
    at::Tensor basis{};

    // Those that are in use, by the suffix of their names in a checkpoint.
    std::map<std::string, at::Tensor> tensors() const;
  };

  void follow_basis(Entry& entry, const at::Tensor& gradient) const;

  Settings settings_;
  std::map<std::string, Entry> entries_;
  std::int64_t steps_ = 0;
};

}  // namespace thrum::train
