// Numbering of takes, and the threads that render them.
#include "runtime/offline/batch.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include "base/os/thread.h"

namespace thrum {

std::vector<int> takes_in(Shard shard, int count) {
  std::vector<int> takes;
  for (int take = shard.index; take <= count; take += shard.count) takes.push_back(take);
  return takes;
}

std::uint64_t take_seed(std::uint64_t batch_seed, int take) {
  return batch_seed * (kMaxTakes + 1) + take;
}

std::string take_name(const std::string& stem, int take) {
  return fmt::format("{}_{:03}", stem, take);
}

int available_cores() { return os::available_cores(); }

void run_in_parallel(std::size_t count, int jobs,
                     const std::function<void(std::size_t, const StopFlag&)>& work) {
  std::atomic<std::size_t> next = 0;
  StopFlag stop = false;
  std::exception_ptr failure;
  const auto worker = [&] {
    try {
      for (std::size_t i = next++; i < count && !stop; i = next++) {
        work(i, stop);
      }
    } catch (...) {
      if (!stop.exchange(true)) failure = std::current_exception();
    }
  };
  std::vector<std::thread> helpers;
  try {
    while (helpers.size() + 1 < std::min<std::size_t>(std::max(jobs, 1), count)) {
      helpers.emplace_back(worker);
    }
  } catch (const std::exception&) {
    // The system grants no more threads; those that it did grant do the work.
  }
  worker();
  for (std::thread& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace thrum
