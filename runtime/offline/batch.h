// Many takes of one patch. A take's name and seed depend on its number alone, so a batch can be
// split over threads and machines, or extended, and still give the same files.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace thrum {

inline constexpr int kMaxTakes = 999'999;

// Part `index` of `count`, from 1.
struct Shard {
  int index = 1;
  int count = 1;
};

// The numbers, from 1 to `count`, that belong to a shard.
std::vector<int> takes_in(Shard shard, int count);

// Take 12 of the batch with seed 7 has the seed 7000012: easy to render alone, and in no other
// batch.
std::uint64_t take_seed(std::uint64_t batch_seed, int take);

// "glass_012".
std::string take_name(const std::string& stem, int take);

// The cores that this process may use.
int available_cores();

using StopFlag = std::atomic<bool>;

// Calls `work` with each index below `count`, on up to `jobs` threads. After an exception no more
// is started, running work is asked to stop, and the first exception is thrown here.
void run_in_parallel(std::size_t count, int jobs,
                     const std::function<void(std::size_t, const StopFlag&)>& work);

}  // namespace thrum
