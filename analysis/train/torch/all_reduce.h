// What Parameters does with a process group. Every member must pass tensors of the same shapes.
#pragma once

#include "analysis/train/torch/aten.h"
// The rest must follow it.
#include <vector>

#include "analysis/train/process_group.h"

namespace thrum::train {

// Gives each tensor the mean of the members' gradients. One that only some lack counts as zero.
void average_gradients(ProcessGroup& process_group, const std::vector<at::Tensor>& values);

// Gives each tensor the values that it has on rank 0.
void copy_from_first(ProcessGroup& process_group, const std::vector<at::Tensor>& values);

}  // namespace thrum::train
