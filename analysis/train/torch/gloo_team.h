// A team over LibTorch's Gloo process group.
#pragma once

#include <memory>

#include "analysis/train/rendezvous.h"
#include "analysis/train/team.h"

namespace thrum::train {

// Returns once all have joined. A member that keeps the others waiting for `patience_seconds`, now
// or later, counts as lost. Throws Error.
std::unique_ptr<Team> join_team(const Membership& member, double patience_seconds);

}  // namespace thrum::train
