#include "analysis/train/torch/parameters.h"

#include <ATen/TensorOperators.h>
#include <ATen/detail/CUDAHooksInterface.h>
#include <ATen/ops/eye.h>
#include <ATen/ops/from_blob.h>
#include <ATen/ops/linalg_eigh.h>
#include <ATen/ops/linalg_qr.h>
#include <ATen/ops/zeros_like.h>
#include <c10/core/GradMode.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/train/torch/all_reduce.h"
#include "base/error.h"
#include "nodes/neural/metadata.h"

namespace thrum::train {
namespace {

constexpr int kStepsPerCovariance = 2;
constexpr int kStepsPerBasis = 40;
constexpr double kCovarianceMemory = 0.98;
// Unlike processors round differently, so a process group's weights would drift apart.
constexpr int kStepsPerCopy = 50;

}  // namespace

at::Device pick_device(Device wanted) {
  if (wanted != Device::kCpu && at::detail::getCUDAHooks().hasCUDA()) return at::kCUDA;
  if (wanted == Device::kGpu) throw Error("LibTorch finds no GPU that it was built for");
  return at::kCPU;
}

at::Tensor view_of(std::span<const float> values, at::IntArrayRef shape) {
  return at::from_blob(const_cast<float*>(values.data()), static_cast<std::int64_t>(values.size()))
      .view(shape);
}

std::span<float> values_of(const at::Tensor& tensor) {
  TORCH_CHECK(tensor.is_cpu() && tensor.is_contiguous());
  return {tensor.data_ptr<float>(), static_cast<std::size_t>(tensor.numel())};
}

at::Tensor to_torch(const Tensor& tensor, at::Device device) {
  const std::vector<std::int64_t> shape(tensor.shape.begin(), tensor.shape.end());
  return view_of(tensor.values, shape).clone().to(device);
}

Tensor from_torch(const at::Tensor& tensor) {
  const at::Tensor plain = tensor.detach().cpu().contiguous();
  const std::span<float> values = values_of(plain);
  return {{plain.sizes().begin(), plain.sizes().end()}, {values.begin(), values.end()}};
}

std::map<std::string, at::Tensor> Parameters::Entry::tensors() const {
  std::map<std::string, at::Tensor> all{{"", value}, {".mean", mean}, {".variance", variance}};
  if (basis.defined()) all.insert({{".covariance", covariance}, {".basis", basis}});
  return all;
}

void Parameters::add(const std::string& name, at::Tensor value, double rate_scale) {
  Entry entry{rate_scale, {}, at::zeros_like(value), at::zeros_like(value)};
  if (settings_.rotate && value.dim() == 2 && value.size(1) > 1) {
    entry.basis = at::eye(value.size(1), value.options());
    entry.covariance = at::zeros_like(entry.basis);
  }
  entry.value = std::move(value);
  entry.value.requires_grad_();
  entries_.emplace(name, std::move(entry));
}

// After the first, one round of the power method keeps each direction in its place.
void Parameters::follow_basis(Entry& entry, const at::Tensor& gradient) const {
  if (steps_ % kStepsPerCovariance == 0) {
    entry.covariance.addmm_(gradient.t(), gradient, kCovarianceMemory, 1 - kCovarianceMemory);
  }
  if (steps_ % kStepsPerBasis != 0) return;
  const at::Tensor scaled = entry.covariance / (entry.covariance.trace() + 1e-30);
  const at::Tensor basis =
      steps_ == 0 ? std::get<1>(at::linalg_eigh(scaled)).flip(1)
                  : std::get<0>(at::linalg_qr(scaled.mm(entry.basis) + 1e-7 * entry.basis));
  entry.mean = entry.mean.mm(entry.basis.t().mm(basis));
  entry.basis = basis.contiguous();
}

void Parameters::update(double learning_rate) {
  const c10::NoGradGuard no_grad;
  if (ProcessGroup* process_group = ProcessGroupScope::current()) {
    std::vector<at::Tensor> values;
    values.reserve(entries_.size());
    for (const auto& [name, entry] : entries_) values.push_back(entry.value);
    if (steps_ % kStepsPerCopy == 0) copy_from_first(*process_group, values);
    average_gradients(*process_group, values);
  }
  const double momentum = settings_.momentum;
  const double memory = settings_.variance_memory;
  const double unbias = std::sqrt(1 - std::pow(memory, steps_ + 1));
  const double size = learning_rate * unbias / (1 - std::pow(momentum, steps_ + 1));
  for (auto& [name, entry] : entries_) {
    at::Tensor gradient = std::exchange(entry.value.mutable_grad(), {});
    if (!gradient.defined()) continue;
    if (settings_.weight_decay > 0) entry.value.mul_(1 - learning_rate * settings_.weight_decay);
    if (entry.basis.defined()) {
      follow_basis(entry, gradient);
      gradient = gradient.mm(entry.basis);
    }
    entry.mean.mul_(momentum).add_(gradient, 1 - momentum);
    entry.variance.mul_(memory).addcmul_(gradient, gradient, 1 - memory);
    const at::Tensor step = entry.mean / entry.variance.sqrt().add_(settings_.epsilon * unbias);
    if (entry.basis.defined()) {
      entry.value.addmm_(step, entry.basis.t(), 1, -size * entry.rate_scale);
    } else {
      entry.value.sub_(step, size * entry.rate_scale);
    }
  }
  ++steps_;
}

TensorFile Parameters::gradients() const {
  TensorFile file;
  for (const auto& [name, entry] : entries_) file.tensors[name] = from_torch(entry.value.grad());
  return file;
}

void Parameters::save(TensorFile& checkpoint) const {
  checkpoint.metadata[entries_.begin()->first + ".steps"] = std::to_string(steps_);
  for (const auto& [name, entry] : entries_) {
    for (const auto& [suffix, tensor] : entry.tensors()) {
      checkpoint.tensors[name + suffix] = from_torch(tensor);
    }
  }
}

void Parameters::restore(const TensorFile& checkpoint) {
  const c10::NoGradGuard no_grad;
  steps_ = static_cast<std::int64_t>(
      metadata_number(checkpoint, entries_.begin()->first + ".steps", {0, 1e15}));
  for (const auto& [name, entry] : entries_) {
    for (const auto& [suffix, tensor] : entry.tensors()) {
      const auto saved = checkpoint.tensors.find(name + suffix);
      if (saved == checkpoint.tensors.end() ||
          !std::ranges::equal(saved->second.shape, tensor.sizes())) {
        throw Error("'" + checkpoint.path + "' does not fit the model: see its '" + name + "'");
      }
      tensor.copy_(to_torch(saved->second, at::kCPU));
    }
  }
}

}  // namespace thrum::train
