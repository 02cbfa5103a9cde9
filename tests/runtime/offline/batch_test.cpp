// Seeds, shards and threads of a batch.
#include "runtime/offline/batch.h"

#include <gmock/gmock.h>

#include <atomic>
#include <thread>

#include "base/error.h"

namespace thrum {
namespace {

TEST(Batch, NeighbouringSeedsShareNoTake) {
  EXPECT_EQ(take_seed(7, 12), 7000012);
  EXPECT_LT(take_seed(7, kMaxTakes), take_seed(8, 1));
}

TEST(Batch, TakesAreDealtRound) {
  EXPECT_THAT(takes_in({2, 3}, 8), testing::ElementsAre(2, 5, 8));
  EXPECT_THAT(takes_in({3, 3}, 2), testing::IsEmpty());
}

TEST(Batch, EachIndexRunsOnce) {
  std::vector<std::atomic<int>> runs(1000);
  run_in_parallel(runs.size(), 4, [&](std::size_t i, const StopFlag&) { ++runs[i]; });
  for (const std::atomic<int>& count : runs) EXPECT_EQ(count, 1);
}

TEST(Batch, TheFirstFailureStopsTheRestAndIsTheOneThrown) {
  std::atomic<int> started = 0;
  const auto work = [&](std::size_t i, const StopFlag& stop) {
    ++started;
    if (i == 1) throw Error("first");
    while (!stop) std::this_thread::yield();
    throw Error("later");
  };
  EXPECT_THAT([&] { run_in_parallel(100, 2, work); },
              testing::ThrowsMessage<Error>(testing::StrEq("first")));
  EXPECT_EQ(started, 2);
}

}  // namespace
}  // namespace thrum
