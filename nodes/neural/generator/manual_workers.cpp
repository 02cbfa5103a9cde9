#include "nodes/neural/generator/manual_workers.h"

#include <utility>

#include "nodes/neural/generator/take_worker.h"

namespace thrum {
namespace {

thread_local ManualWorkers* in_scope = nullptr;

}  // namespace

ManualWorkers::Scope::Scope(ManualWorkers* workers) : outer_(std::exchange(in_scope, workers)) {}

ManualWorkers::Scope::~Scope() { in_scope = outer_; }

void ManualWorkers::enlist(const std::shared_ptr<TakeWorker>& worker) {
  if (in_scope == nullptr) return;
  in_scope->workers_.push_back(worker);
  worker->leave_to_host();
}

bool ManualWorkers::work() {
  const std::size_t first = turn_++;
  for (std::size_t i = 0; i < workers_.size(); ++i) {
    if (workers_[(first + i) % workers_.size()]->work()) return true;
  }
  return false;
}

}  // namespace thrum
