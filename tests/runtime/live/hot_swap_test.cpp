#include "runtime/live/hot_swap.h"

#include <gmock/gmock.h>

#include "tests/support/play.h"

namespace thrum::test {
namespace {

struct Version {
  Instance played{compile_patch("outputs: {out: 0}")};
  std::shared_ptr<int> name;

  Instance& instance() { return played; }
};

std::weak_ptr<int> offer(HotSwap<Version>& swap, int name) {
  const auto shared = std::make_shared<int>(name);
  swap.offer({.name = shared});
  return shared;
}

void take(HotSwap<Version>& swap) {
  swap.take_offer([](Version& /*next*/, const Version* old) { return old != nullptr; });
}

TEST(HotSwap, OnlyTheLastOfferPlaysAndAVersionLivesUntilItsFadeEnds) {
  HotSwap<Version> swap(200);  // a crossfade of four frames
  const auto first = offer(swap, 1);
  take(swap);
  const auto unheard = offer(swap, 2);
  offer(swap, 3);
  EXPECT_TRUE(unheard.expired());
  take(swap);
  EXPECT_EQ(*swap.current()->name, 3);

  offer(swap, 4);
  take(swap);
  EXPECT_EQ(*swap.current()->name, 3) << "an offer waits for the crossfade";
  swap.release();
  swap.drain_faults();
  EXPECT_FALSE(first.expired());

  std::vector<float> samples(6, 1);
  swap.crossfade(samples, {});
  EXPECT_THAT(samples, testing::ElementsAre(0.25, 0.5, 0.75, 1, 1, 1));
  swap.advance(6);
  swap.release();
  swap.drain_faults();
  EXPECT_TRUE(first.expired());
  take(swap);
  EXPECT_EQ(*swap.current()->name, 4);
}

}  // namespace
}  // namespace thrum::test
