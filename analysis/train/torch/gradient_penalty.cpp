#include "analysis/train/torch/gradient_penalty.h"

#include <ATen/TensorOperators.h>
#include <torch/csrc/autograd/autograd.h>

namespace thrum::train {

at::Tensor gradient_penalty(const std::function<at::Tensor(const at::Tensor&)>& critic,
                            const at::Tensor& between, at::IntArrayRef dimensions) {
  const at::Tensor input = between.detach().requires_grad_();
  const at::Tensor gradient =
      torch::autograd::grad({critic(input).sum()}, {input}, {},
                            /*retain_graph=*/true, /*create_graph=*/true)[0];
  // The small term keeps the root's derivative finite where the gradient is zero.
  const at::Tensor norm = (gradient.square().sum(dimensions) + 1e-12).sqrt();
  return (norm - 1).square().mean();
}

}  // namespace thrum::train
