#include "graph/node/node_type.h"

#include <gmock/gmock.h>

#include "base/error.h"

namespace thrum::test {
namespace {

using testing::ElementsAre;
using testing::ThrowsMessage;

enum { kIn, kTrigger, kStop };

TEST(ParamList, AddsANodesOwnParametersAfterSharedOnes) {
  ParamList params{{kIn, Param::audio("in", "")}, {kTrigger, Param::trigger("trigger", "")}};
  params.add({{kStop, Param::trigger("stop", "")}});
  EXPECT_THAT(names_of(std::span<const Param>(params)), ElementsAre("in", "trigger", "stop"));
  EXPECT_EQ(params[kStop].name, "stop");
}

TEST(ParamList, RefusesAParameterThatIsOutOfPlace) {
  const Param in = Param::audio("in", "");
  const Param stop = Param::trigger("stop", "");
  const auto swapped = [&] { return ParamList{{kStop, stop}, {kIn, in}}; };
  const auto skipped = [&] { ParamList{{kIn, in}}.add({{kStop, stop}}); };
  const auto repeated = [&] { return ParamList{{kIn, in}, {kIn, stop}}; };
  EXPECT_THAT(swapped,
              ThrowsMessage<Error>("parameter 'stop' has index 2, but is listed at position 0"));
  EXPECT_THAT(skipped,
              ThrowsMessage<Error>("parameter 'stop' has index 2, but is listed at position 1"));
  EXPECT_THAT(repeated,
              ThrowsMessage<Error>("parameter 'stop' has index 0, but is listed at position 1"));
}

}  // namespace
}  // namespace thrum::test
