// What members do together, over any transport.
#include "analysis/train/team.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "base/error.h"

namespace thrum::train {
namespace {

thread_local Team* current_team = nullptr;

}  // namespace

TeamScope::TeamScope(Team* team) : outer_(std::exchange(current_team, team)) {}

TeamScope::~TeamScope() { current_team = outer_; }

Team* TeamScope::current() { return current_team; }

void raise_together(Team& team, const std::string& complaint) {
  std::vector<double> complains(team.size());
  complains[team.rank()] = complaint.empty() ? 0 : 1;
  team.sum(complains);
  const auto first = static_cast<int>(std::ranges::find(complains, 1) - complains.begin());
  if (first == team.size()) return;
  std::string cause = complaint;
  team.broadcast(cause, first);
  throw Error(complaint.empty() ? fmt::format("on rank {}: {}", first, cause) : complaint);
}

}  // namespace thrum::train
