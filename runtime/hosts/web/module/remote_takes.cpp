// Makes a generator's takes on another thread, which shares no memory with the audio thread.
//
// The worklet plays a copy of the memory in which a Worker loaded the patch, so both have the same
// generators at the same addresses. The worklet sends an Order for its most urgent request, the
// Worker makes that take, and the worklet puts the samples where a worker thread would have.
#include <climits>
#include <memory>
#include <vector>

#include "nodes/neural/generator/take_worker.h"
#include "runtime/hosts/web/module/host.h"

namespace thrum::web {
namespace {

struct Client {
  TakeWorker* worker;
  std::weak_ptr<RequestTable> table;
};

// It only grows, and only during the load. A module's memory holds a single patch.
std::vector<Client> clients;

}  // namespace

// JavaScript carries it as 16 bytes.
struct Order {
  std::uint32_t client;
  std::uint32_t request;
  TakeKey key;
};
static_assert(sizeof(Order) == 16);

// The linker sends every call of TakeWorker::serve() through serve_remotely().
void serve_locally(TakeWorker* worker,
                   const std::shared_ptr<RequestTable>& table) __asm__("__real_" THRUM_SERVE);
void serve_remotely(TakeWorker* worker,
                    const std::shared_ptr<RequestTable>& table) __asm__("__wrap_" THRUM_SERVE);

void serve_remotely(TakeWorker* worker, const std::shared_ptr<RequestTable>& table) {
  if (table->serving_process == 0) clients.push_back({worker, table});
  serve_locally(worker, table);
}

extern "C" {

THRUM_API int thrum_web_has_generators() { return clients.empty() ? 0 : 1; }

// In the worklet. Gives 0 if no take is wanted.
THRUM_API int thrum_web_order_take(Order* order) {
  int best_rank = INT_MAX;
  for (std::uint32_t client = 0; client < clients.size(); ++client) {
    const std::shared_ptr<RequestTable> table = clients[client].table.lock();
    if (!table || !table->has_requests.exchange(false)) continue;
    for (std::uint32_t index = 0; index < table->requests.size(); ++index) {
      const RequestTable::Request& request = table->requests[index];
      if (request.key.load().valid == 0) continue;
      table->has_requests = true;
      if (request.rank >= best_rank) continue;
      best_rank = request.rank;
      *order = {client, index, request.key};
    }
  }
  return best_rank != INT_MAX ? 1 : 0;
}

// In the Worker. Gives host_write() the take, or host_text() the reason why there is none.
THRUM_API void thrum_web_make_take(const Order* order) {
  TakeWorker& worker = *clients[order->client].worker;
  const SharedTake take = worker.make(order->key);
  if (!take) return host_text(nullptr, worker.failure()->c_str());
  std::vector<float> scratch(take->frames);
  const float* samples = take->samples.read(0, kOneFrame, scratch);
  host_write(nullptr, &samples, 1, static_cast<int>(scratch.size()));
}

// In the worklet, between blocks. Without `samples` the request is dropped until it is repeated.
THRUM_API void thrum_web_deliver_take(const Order* order, const float* samples, int frames) {
  TakeWorker& worker = *clients[order->client].worker;
  const std::shared_ptr<RequestTable> table = clients[order->client].table.lock();
  RequestTable::Request& request = table->requests[order->request];
  worker.garbage().free_all();
  if (samples != nullptr) {
    const std::span take(samples, frames);
    SharedTake share(new Take{order->key, Pyramid(take, worker.source().fastest), frames},
                     worker.garbage());
    SharedTake::resume(request.result.exchange(share.release()), worker.garbage());
  }
  TakeKey key = order->key;
  request.key.compare_exchange_strong(key, {});
}

}  // extern "C"

}  // namespace thrum::web
