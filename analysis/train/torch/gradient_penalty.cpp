#include "analysis/train/torch/gradient_penalty.h"

#include <ATen/TensorOperators.h>
#include <torch/csrc/autograd/autograd.h>

namespace thrum::train {

at::Tensor critic_gradient(const CriticFunction& critic, const at::Tensor& examples) {
  const at::Tensor input = examples.detach().requires_grad_();
  return torch::autograd::grad({critic(input).sum()}, {input}, {},
                               /*retain_graph=*/true, /*create_graph=*/true)[0];
}

at::Tensor gradient_penalty(const CriticFunction& critic, const at::Tensor& between,
                            at::IntArrayRef dimensions) {
  // The small term keeps the root's derivative finite where the gradient is zero.
  const at::Tensor norm =
      (critic_gradient(critic, between).square().sum(dimensions) + 1e-12).sqrt();
  return (norm - 1).square().mean();
}

}  // namespace thrum::train
