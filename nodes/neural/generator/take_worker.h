// Makes the takes of one model, for all the instances and voices of one patch.
#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <string>
#include <vector>

#include "base/os/thread.h"
#include "nodes/neural/generator/take.h"
#include "nodes/neural/generator/take_model.h"

namespace thrum {

// What one node asks of the worker. The node writes the requests and empties the results.
struct RequestTable {
  struct Request {
    std::atomic<TakeKey> key{};           // the worker clears it when it is done
    std::atomic<int> rank = 0;            // the lowest is served first; 0 is the very next take
    std::atomic<Take*> result = nullptr;  // a released share
  };

  RequestTable(std::size_t count, TakeGarbage& take_garbage)
      : requests(count), garbage(take_garbage) {}
  RequestTable(const RequestTable&) = delete;
  RequestTable& operator=(const RequestTable&) = delete;
  ~RequestTable();

  std::vector<Request> requests;
  TakeGarbage& garbage;
  std::atomic<bool> has_requests = false;
  std::atomic<unsigned> changes = 0;  // of the settings, each of which made all its takes stale
  int serving_process = 0;            // for serve()
};

struct TakeSource {
  std::shared_ptr<const TakeModel> model;
  std::string path;           // for messages
  TakeRequest fixed;          // for what a key does not hold
  std::uint64_t fingerprint;  // sources that share it make the same takes
  double rate;                // the patch's
  double fastest;             // the highest rate at which a take is played
};

// Any number of threads may use it at once. It has no thread of its own until serve().
class TakeWorker {
 public:
  // The first takes of each class, which are kept for nodes that have none.
  using Spares = std::array<std::atomic<Take*>, 8>;

  explicit TakeWorker(TakeSource source);
  TakeWorker(const TakeWorker&) = delete;
  TakeWorker& operator=(const TakeWorker&) = delete;
  // Waits for the take that is being made.
  ~TakeWorker();

  const TakeSource& source() const noexcept { return source_; }
  std::size_t take_bytes() const;

  // Makes a take on the calling thread. If it cannot, it returns nothing and sets failure().
  SharedTake make(TakeKey key) noexcept;
  // From now on fills the table's requests, for as long as the table lives. Throws Error.
  void serve(const std::shared_ptr<RequestTable>& table);

  // Before serve(): it will start no thread, and requests are filled only by work().
  void leave_to_host() noexcept { left_to_host_ = true; }
  // Fills the most urgent request. False if there was none.
  bool work();

  // Only so many nodes may keep takes that they have not yet needed, and their loading may only
  // take so long. The first always may.
  bool admit(std::size_t bytes) noexcept;
  void dismiss(std::size_t bytes) noexcept;
  bool may_delay_loading() const noexcept;
  void count_loading(double seconds) noexcept { loading_seconds_ += seconds; }

  // These are safe on the audio thread.
  void wake() noexcept;
  TakeGarbage& garbage() noexcept { return garbage_; }
  const Spares& spares(int model_class) const noexcept { return spares_[model_class]; }
  // Why the first take that failed did, or null.
  const std::string* failure() const noexcept { return failure_; }

 private:
  class WorkerThread;

  WorkerThread& thread();
  std::vector<float> samples_of(TakeKey key);
  void keep_spare(Take* take) noexcept;
  void note_failure(const char* cause) noexcept;

  const TakeSource source_;
  TakeGarbage garbage_;
  std::vector<Spares> spares_;
  std::atomic<WorkerThread*> thread_ = nullptr;
  os::Semaphore wake_;
  bool left_to_host_ = false;
  std::atomic<bool> wake_pending_ = false;
  std::atomic<const std::string*> failure_ = nullptr;
  std::atomic<int> admitted_ = 0;
  std::atomic<std::size_t> admitted_bytes_ = 0;
  std::atomic<double> loading_seconds_ = 0;
};

}  // namespace thrum
