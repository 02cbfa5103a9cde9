// Penalties on a critic's gradient by its input.
#pragma once

#include "analysis/train/torch/aten.h"
// The rest must follow it.
#include <functional>

namespace thrum::train {

using CriticFunction = std::function<at::Tensor(const at::Tensor&)>;

// Of the sum of the scores, by the examples. It can be differentiated again.
at::Tensor critic_gradient(const CriticFunction& critic, const at::Tensor& examples);

// The mean squared distance from 1 of that gradient's norm, over `dimensions`, at `between`, a mix
// of real and generated examples (Gulrajani and others, "Improved training of Wasserstein GANs").
at::Tensor gradient_penalty(const CriticFunction& critic, const at::Tensor& between,
                            at::IntArrayRef dimensions);

}  // namespace thrum::train
