// The critic's loss of Gulrajani and others, "Improved training of Wasserstein GANs".
#pragma once

#include "analysis/train/torch/aten.h"
// The rest must follow it.
#include <functional>

namespace thrum::train {

// The mean squared distance from 1 of the norm, over `dimensions`, of the critic's gradient at
// `between`, a mix of real and generated examples. It can be differentiated again.
at::Tensor gradient_penalty(const std::function<at::Tensor(const at::Tensor&)>& critic,
                            const at::Tensor& between, at::IntArrayRef dimensions);

}  // namespace thrum::train
