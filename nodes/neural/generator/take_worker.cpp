// The audio thread reaches the worker only through atomics and a semaphore, which never blocks the
// thread that posts it.
#include "nodes/neural/generator/take_worker.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <climits>
#include <cmath>

#include <optional>
#include "base/error.h"
#include "base/os/process.h"
#include "graph/engine/denormals.h"
#include "nodes/dsp/resampling/resample.h"

namespace thrum {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int kMaxAdmitted = 32;
constexpr std::size_t kMaxAdmittedBytes = std::size_t{64} << 20;
constexpr double kMaxLoadingSeconds = 1;
// While settings change more often than this, only a node's very next take is made; to make them
// all again at each change would take a whole core.
constexpr std::chrono::milliseconds kSettling{250};
constexpr std::chrono::milliseconds kLookAgain{50};

}  // namespace

RequestTable::~RequestTable() {
  for (Request& request : requests) SharedTake::resume(request.result, garbage);
}

// All that belongs to one process. A fork copies neither the thread nor a usable mutex, so the
// child abandons its parent's WorkerThread and gets another.
class TakeWorker::WorkerThread {
 public:
  explicit WorkerThread(TakeWorker& worker) : worker_(worker) {}
  WorkerThread(const WorkerThread&) = delete;
  WorkerThread& operator=(const WorkerThread&) = delete;
  ~WorkerThread() = default;

  bool is_here() const { return process_ == os::process_id(); }

  std::unique_ptr<TakeMaker> borrow_maker() {
    if (const os::Lock lock(mutex_); !makers_.empty()) {
      std::unique_ptr<TakeMaker> maker = std::move(makers_.back());
      makers_.pop_back();
      return maker;
    }
    return worker_.source_.model->maker();
  }

  void give_back(std::unique_ptr<TakeMaker> maker) {
    const os::Lock lock(mutex_);
    makers_.push_back(std::move(maker));
  }

  void serve(const std::shared_ptr<RequestTable>& table) {
    if (table->serving_process == process_) return;
    const os::Lock lock(mutex_);
    // Hosts exit without freeing their patches; the thread then stops before oneDNN is destroyed.
    if (!thread_ && !worker_.left_to_host_) {
      thread_.emplace(
          "thrum-takes", [this] { run(); }, [this] { stop(); });
    }
    clients_.push_back({table, table->changes});
    table->serving_process = process_;
    table->has_requests = true;
  }

  enum class Outcome { kMadeTake, kPutOff, kIdle };

  Outcome step() {
    worker_.wake_pending_ = false;
    worker_.garbage_.free_all();
    const Job job = next_job();
    if (job.request == nullptr) return job.some_put_off ? Outcome::kPutOff : Outcome::kIdle;
    fill(*job.request);
    return Outcome::kMadeTake;
  }

 private:
  struct Client {
    std::weak_ptr<RequestTable> table;
    unsigned changes;
    Clock::time_point changed{};
    bool restless = false;
  };

  struct Job {
    std::shared_ptr<RequestTable> table;
    RequestTable::Request* request = nullptr;
    int rank = INT_MAX;
    bool some_put_off = false;
  };

  void stop() {
    stopping_ = true;
    worker_.wake_.post();
  }

  static void follow_changes(Client& client, unsigned changes, Clock::time_point now) {
    const bool recent = now < client.changed + kSettling;
    if (changes == client.changes) {
      client.restless = client.restless && recent;
      return;
    }
    client.restless = recent || changes - client.changes > 1;
    client.changes = changes;
    client.changed = now;
  }

  static void consider(Client& client, Job& best, Clock::time_point now) {
    const std::shared_ptr<RequestTable> table = client.table.lock();
    if (!table || !table->has_requests.exchange(false)) return;
    follow_changes(client, table->changes, now);
    for (RequestTable::Request& request : table->requests) {
      if (request.key.load().valid == 0) continue;
      table->has_requests = true;
      const int rank = request.rank;
      if (client.restless && rank > 0) {
        best.some_put_off = true;
      } else if (rank < best.rank) {
        best = {table, &request, rank, best.some_put_off};
      }
    }
  }

  // Among equal ranks, clients take turns.
  Job next_job() {
    const os::Lock lock(mutex_);
    std::erase_if(clients_, [](const Client& client) { return client.table.expired(); });
    const Clock::time_point now = Clock::now();
    Job best;
    const std::size_t first = turn_;
    for (std::size_t i = 0; i < clients_.size(); ++i) {
      const std::size_t index = (first + i) % clients_.size();
      const int before = best.rank;
      consider(clients_[index], best, now);
      if (best.rank < before) turn_ = index + 1;
    }
    return best;
  }

  // A request that fails is cleared too, and so is tried again only when the node repeats it.
  void fill(RequestTable::Request& request) {
    TakeKey key = request.key;
    if (key.valid == 0) return;
    if (SharedTake take = worker_.make(key)) {
      SharedTake::resume(request.result.exchange(take.release()), worker_.garbage_);
    }
    request.key.compare_exchange_strong(key, {});
  }

  void run() {
    while (!stopping_) {
      if (const Outcome outcome = step(); outcome == Outcome::kMadeTake) {
        while (!stopping_ && worker_.wake_.try_wait()) {
        }
      } else if (outcome == Outcome::kPutOff) {
        worker_.wake_.wait_for(kLookAgain);
      } else {
        worker_.wake_.wait();
      }
    }
  }

  TakeWorker& worker_;
  const int process_ = os::process_id();
  os::Mutex mutex_;
  std::vector<std::unique_ptr<TakeMaker>> makers_;  // that nobody is using
  std::vector<Client> clients_;
  std::size_t turn_ = 0;
  std::atomic<bool> stopping_ = false;
  std::optional<os::BackgroundThread> thread_;  // last, so that it stops first
};

TakeWorker::TakeWorker(TakeSource source)
    : source_(std::move(source)), spares_(source_.model->classes().size()) {}

TakeWorker::~TakeWorker() {
  if (const WorkerThread* thread = thread_; thread != nullptr && thread->is_here()) delete thread;
  for (Spares& spares : spares_) {
    for (Take* take : spares) SharedTake::resume(take, garbage_);
  }
  delete failure_;
}

TakeWorker::WorkerThread& TakeWorker::thread() {
  WorkerThread* thread = thread_;
  if (thread != nullptr && thread->is_here()) return *thread;
  auto fresh = std::make_unique<WorkerThread>(*this);
  return thread_.compare_exchange_strong(thread, fresh.get()) ? *fresh.release() : *thread;
}

std::size_t TakeWorker::take_bytes() const {
  const double frames = source_.model->max_frames() * source_.rate / source_.model->rate();
  return static_cast<std::size_t>(frames * (source_.fastest > 2 ? 1.5 : 1)) * sizeof(float);
}

// A maker that has thrown is not used again.
std::vector<float> TakeWorker::samples_of(TakeKey key) {
  TakeRequest request = source_.fixed;
  request.seed = key.seed;
  request.from_class = key.from_class;
  request.to_class = key.to_class;
  request.blend = static_cast<float>(key.blend_steps) / TakeKey::kSteps;
  request.variation = static_cast<float>(key.variation_steps) / TakeKey::kSteps;
  std::unique_ptr<TakeMaker> maker = thread().borrow_maker();
  std::vector<float> samples = maker->make(request);
  thread().give_back(std::move(maker));
  if (!std::ranges::all_of(samples, [](float x) { return std::isfinite(x); })) {
    throw Error("its samples are not finite");
  }
  return resample(samples, source_.model->rate(), source_.rate);
}

SharedTake TakeWorker::make(TakeKey key) noexcept {
  const FlushDenormals flush;  // as inside Instance::process(), or the takes would differ
  garbage_.free_all();
  try {
    const std::vector<float> samples = samples_of(key);
    SharedTake take(new Take{key, Pyramid(samples, source_.fastest), std::ssize(samples)},
                    garbage_);
    keep_spare(take.get());
    return take;
  } catch (const std::exception& error) {
    note_failure(error.what());
  }
  return {};
}

void TakeWorker::keep_spare(Take* take) noexcept {
  SharedTake share(take, garbage_);
  for (std::atomic<Take*>& spare : spares_[take->key.from_class]) {
    Take* held = nullptr;
    if (spare.compare_exchange_strong(held, take)) share.release();
    if (held == nullptr || held->key == take->key) return;
  }
}

void TakeWorker::note_failure(const char* cause) noexcept {
  const std::string* none = nullptr;
  const auto* text = new (std::nothrow)
      std::string(fmt::format("'{}' could not make a take: {}", source_.path, cause));
  if (!failure_.compare_exchange_strong(none, text)) delete text;
}

void TakeWorker::serve(const std::shared_ptr<RequestTable>& table) {
  try {
    thread().serve(table);
  } catch (const Error& error) {
    throw Error(fmt::format("cannot start a thread for '{}': {}", source_.path, error.what()));
  }
  if (!left_to_host_) wake_.post();
}

bool TakeWorker::work() { return thread().step() == WorkerThread::Outcome::kMadeTake; }

bool TakeWorker::admit(std::size_t bytes) noexcept {
  const int nodes = ++admitted_;
  const std::size_t total = admitted_bytes_ += bytes;
  if (nodes == 1 || (nodes <= kMaxAdmitted && total <= kMaxAdmittedBytes)) return true;
  dismiss(bytes);
  return false;
}

void TakeWorker::dismiss(std::size_t bytes) noexcept {
  --admitted_;
  admitted_bytes_ -= bytes;
}

bool TakeWorker::may_delay_loading() const noexcept {
  return admitted_ == 1 || loading_seconds_ < kMaxLoadingSeconds;
}

void TakeWorker::wake() noexcept {
  if (!left_to_host_ && !wake_pending_.exchange(true)) wake_.post();
}

}  // namespace thrum
