#include <gmock/gmock.h>

#include <cmath>

#include "tests/support/measure.h"
#include "tests/support/play.h"
#include "toy_nodes.h"

namespace thrum::test {
namespace {

using testing::ElementsAre;

TEST(Instance, SetsInputsOnTheirFrameAndWithinTheirRange) {
  const Playing how{.cues = {{1, "x", 2}, {2, "x", 99}, {3, "x", NAN}, {4, "x", -99}}};
  EXPECT_THAT(play("inputs: {x: {default: 1, min: 0, max: 4}}\noutputs: {out: x}", 5, how)[0],
              ElementsAre(1, 2, 4, 4, 0));
}

TEST(Instance, GlidesInAStraightLineFromWhereTheValueStands) {
  Instance instance(compile_patch("inputs: {x: {}}\noutputs: {out: x}"));
  instance.set(0, 8, 4);
  EXPECT_THAT(play(instance, 2)[0], ElementsAre(0, 2));
  instance.set(0, 0, 2);
  instance.set(7, 1);
  EXPECT_THAT(play(instance, 4)[0], ElementsAre(4, 2, 0, 0));
}

TEST(Instance, ProcessesInPlaceAndSurvivesBadAudio) {
  Instance instance(compile_patch("inputs: {x: {type: audio}}\noutputs: {out: 2 * x, lost: x}"));
  Samples buffer{1, NAN, 3};
  instance.process(std::array<const float*, 1>{buffer.data()}, std::array{buffer.data()}, 3);
  EXPECT_THAT(buffer, ElementsAre(2, 0, 6));
  EXPECT_THAT(instance.drain_faults(), ElementsAre("x"));
}

TEST(Instance, SilencesResetsAndNamesANodeThatGoesNonFinite) {
  Instance instance(compile_toys(
      "inputs: {x: {default: 1}}\nnodes: {bad: {type: invert, in: x}, good: {type: sum, in: 1}}\n"
      "outputs: {a: bad, b: good}"));
  const auto out = play(instance, 5, {.block = 1, .cues = {{2, "x", 0}, {3, "x", 1}}});
  EXPECT_THAT(out[0], ElementsAre(1, 2, 0, 1, 2));
  EXPECT_THAT(out[1], ElementsAre(1, 2, 3, 4, 5));
  EXPECT_THAT(instance.drain_faults(), ElementsAre("bad"));
}

TEST(Instance, FlushesDenormalsAndRestoresTheCallersMode) {
  const Playing how{.audio = {{1e-30F}}};
  EXPECT_EQ(play("inputs: {x: {type: audio}}\noutputs: {out: x * 1e-10 * 1e30}", 1, how)[0][0], 0);
  volatile float small = 1e-30F;
  EXPECT_GT(small * 1e-10F, 0);
}

TEST(Instance, KnowsAOneShotFromAnEndlessPatch) {
  const auto endless = [](const std::string& output, float slide = 0) {
    Instance instance(compile_patch(R"(inputs: {slide: {}, hit: {type: trigger}, mic: {type: audio}}
nodes:
  air: {type: noise}
  click: {type: impulse, trigger: hit}
  ring: {type: filter, in: click + air * slide}
outputs:
  out: )" + output));
    instance.set(0, slide);
    return instance.endless();
  };
  EXPECT_TRUE(endless("air"));
  EXPECT_TRUE(endless("click + air"));
  EXPECT_TRUE(endless("exp(click)"));
  EXPECT_TRUE(endless("ring", 0.5F));
  EXPECT_FALSE(endless("ring"));
  EXPECT_FALSE(endless("tanh(air * max(0, ring - 0.1)) + mic"));
}

TEST(Instance, FallsSilentNinetyDecibelsDownAtAnyLevelAndBlockSize) {
  // The ring falls 60 dB in 2.2 q / freq = 0.22 s.
  for (const std::string gain : {"1", "0.001"}) {
    std::vector<std::int64_t> ends;
    for (const int block : {1, 441}) {
      Instance instance(compile_patch(
          "nodes: {a: {type: impulse}, b: {type: filter, in: a, q: 100}}\noutputs: {out: b * " +
          gain + "}"));
      play(instance, 15000, {.block = block});
      EXPECT_FALSE(instance.silent());
      play(instance, 5000, {.block = block});
      EXPECT_TRUE(instance.silent());
      ends.push_back(instance.sounding_until());
    }
    EXPECT_NEAR(ends[0], 0.33 * 48000, 100);
    EXPECT_EQ(ends[0], ends[1]);
  }
}

TEST(Instance, AdoptsStateByNameAndValuesThatWereMoved) {
  Instance before(compile_toys(
      "inputs: {moved: {}, left: {default: 1}, kind: {type: choice, options: [a, b]}}\n"
      "nodes: {kept: {type: sum, in: 1}, retyped: {type: sum, in: 1}}\n"
      "outputs: {out: kept + retyped}"));
  play(before, 10, {.cues = {{0, "moved", 5}, {0, "kind", 1}}});
  Instance after(compile_toys(
      "inputs: {kind: {type: choice, options: [z, a, b]}, left: {default: 2}, moved: {}}\n"
      "nodes: {fresh: {type: sum, in: 1}, kept: {type: sum, in: 2}, retyped: {type: invert, in: "
      "1}}\n"
      "outputs: {a: kept, b: fresh, c: retyped, d: moved, e: left, f: kind}"));
  after.adopt(before);
  EXPECT_EQ(after.clock(), 10);
  EXPECT_EQ(play(after, 1), (std::vector<Samples>{{12}, {1}, {1}, {5}, {2}, {2}}));
}

}  // namespace
}  // namespace thrum::test
