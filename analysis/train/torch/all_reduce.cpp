// Tensors travel end to end in one message, since a network is slow to start each.
#include "analysis/train/torch/all_reduce.h"

#include <ATen/ops/zeros_like.h>

#include "analysis/train/torch/parameters.h"

namespace thrum::train {
namespace {

// Replaces each tensor by the sum over the members, each weighted by its own `weight`.
void weighted_sum(ProcessGroup& process_group, const std::vector<at::Tensor>& tensors,
                  float weight) {
  std::vector<float> all;
  for (const at::Tensor& tensor : tensors) {
    for (const float value : from_torch(tensor).values) all.push_back(weight * value);
  }
  process_group.sum(all);
  std::span<const float> rest = all;
  for (const at::Tensor& tensor : tensors) {
    tensor.detach().copy_(view_of(rest.first(tensor.numel()), tensor.sizes()));
    rest = rest.subspan(tensor.numel());
  }
}

}  // namespace

void average_gradients(ProcessGroup& process_group, const std::vector<at::Tensor>& values) {
  std::vector<float> holders(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) holders[i] = values[i].grad().defined() ? 1 : 0;
  process_group.sum(holders);
  std::vector<at::Tensor> gradients;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (holders[i] == 0) continue;
    at::Tensor& gradient = values[i].mutable_grad();
    if (!gradient.defined()) gradient = at::zeros_like(values[i]);
    gradients.push_back(gradient);
  }
  weighted_sum(process_group, gradients, 1.0F / static_cast<float>(process_group.size()));
}

void copy_from_first(ProcessGroup& process_group, const std::vector<at::Tensor>& values) {
  weighted_sum(process_group, values, process_group.rank() == 0 ? 1 : 0);
}

}  // namespace thrum::train
