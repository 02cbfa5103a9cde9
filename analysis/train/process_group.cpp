// What members do together, over any transport.
#include "analysis/train/process_group.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "base/error.h"

namespace thrum::train {
namespace {

thread_local ProcessGroup* current_process_group = nullptr;

}  // namespace

ProcessGroupScope::ProcessGroupScope(ProcessGroup* process_group)
    : outer_(std::exchange(current_process_group, process_group)) {}

ProcessGroupScope::~ProcessGroupScope() { current_process_group = outer_; }

ProcessGroup* ProcessGroupScope::current() { return current_process_group; }

void raise_together(ProcessGroup& process_group, const std::string& complaint) {
  std::vector<double> complains(process_group.size());
  complains[process_group.rank()] = complaint.empty() ? 0 : 1;
  process_group.sum(complains);
  const auto first = static_cast<int>(std::ranges::find(complains, 1) - complains.begin());
  if (first == process_group.size()) return;
  std::string cause = complaint;
  process_group.broadcast(cause, first);
  throw Error(complaint.empty() ? fmt::format("on rank {}: {}", first, cause) : complaint);
}

}  // namespace thrum::train
