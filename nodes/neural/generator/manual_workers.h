// The workers of one patch, for a host that runs them itself and wants no thread started.
#pragma once

#include <atomic>
#include <memory>
#include <vector>

namespace thrum {

class TakeWorker;

class ManualWorkers {
 public:
  // While it lives, the generators that this thread compiles leave their work to `workers`, unless
  // that is null.
  class Scope {
   public:
    explicit Scope(ManualWorkers* workers);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    ManualWorkers* outer_;
  };

  // For a new worker. Does nothing outside a Scope.
  static void enlist(const std::shared_ptr<TakeWorker>& worker);

  // Makes one take, and returns false if none was wanted. Any threads may call it.
  bool work();

 private:
  std::vector<std::shared_ptr<TakeWorker>> workers_;
  std::atomic<std::size_t> turn_ = 0;
};

}  // namespace thrum
