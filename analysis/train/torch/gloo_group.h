// A process group over LibTorch's Gloo process group.
#pragma once

#include <memory>

#include "analysis/train/process_group.h"
#include "analysis/train/rendezvous.h"

namespace thrum::train {

// Returns once all have joined. A member that keeps the others waiting for `timeout_seconds`, now
// or later, counts as lost. Throws Error.
std::unique_ptr<ProcessGroup> join_process_group(const Membership& member, double timeout_seconds);

}  // namespace thrum::train
