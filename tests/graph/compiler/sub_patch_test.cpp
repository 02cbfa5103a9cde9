#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/measure.h"
#include "tests/support/play.h"
#include "tests/support/realtime.h"
#include "toy_nodes.h"

namespace thrum::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Playing with_files(std::map<std::string, std::string> files) {
  for (auto& file : files) file.second.insert(0, "thrum: 1\n");
  return {.files = files};
}

TEST(SubPatch, TakesInputsAndGivesOutputsByName) {
  const Playing how = with_files(
      {{"lib/a.yaml",
        "inputs: {x: {default: 2, max: 5}}\nnodes: {b: {type: patch, file: ..\\b.yaml, y: x}}\n"
        "outputs: {left: b, right: -x}"},
       {"b.yaml", "inputs: {y: {}}\noutputs: {only: y * 10}"}});
  const std::string text = R"(inputs: {big: {default: 100}}
nodes:
  usual: {type: patch, file: lib/a.yaml}
  clamped: {type: patch, file: lib/a.yaml, x: big}
outputs: {a: usual.left, b: usual.right, c: clamped.left})";
  EXPECT_THAT(play(text, 1, how), ElementsAre(Samples{20}, Samples{-2}, Samples{50}));
  EXPECT_THAT(compile_patch(text, how)->files, ElementsAre("test.yaml", "lib/a.yaml", "b.yaml"));
}

TEST(SubPatch, MayFeedItselfWhereNoWireLoops) {
  const Playing how = with_files({{"a.yaml", "inputs: {x: {}}\noutputs: {one: 1, next: x + 1}"}});
  const std::string node = "outputs: {out: it.next}\nnodes:\n  it: {type: patch, file: a.yaml, x: ";
  EXPECT_THAT(play(node + "it.one}", 1, how)[0], ElementsAre(2));
  EXPECT_THAT(compile_error(node + "it.next}", how), HasSubstr("cycle"));
}

TEST(SubPatch, StartsItselfOnlyWhenNoTriggerIsWired) {
  const Playing how = with_files({{"a.yaml", R"(inputs: {a: {type: trigger}, b: {type: trigger}}
nodes: {click: {type: impulse, trigger: a + b * 10}}
outputs: {out: click})"}});
  const std::string node =
      "inputs: {hit: {type: trigger}}\noutputs: {out: it}\nnodes:\n  it: {type: patch, file: "
      "a.yaml";
  EXPECT_THAT(play(node + "}", 2, how)[0], ElementsAre(11, 0));
  EXPECT_THAT(play(node + ", a: hit}", 2, how)[0], ElementsAre(0, 0));
}

TEST(SubPatch, NamesEachMistake) {
  const Playing how = with_files({
      {"ok.yaml", "inputs: {size: {max: 4}}\noutputs: {left: size, right: 0}"},
      {"bad.yaml", "outputs: {out: nothing}"},
      {"loop.yaml", "nodes: {a: {type: patch, file: loop.yaml}}\noutputs: {out: a}"},
      {"pool.yaml",
       "inputs: {hit: {type: trigger}}\nnodes: {a: {type: patch, file: pool.yaml, voices: 1}}\n"
       "outputs: {out: a}"},
  });
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "node 'it' needs 'file'"},
      {"file: none.yaml", "test.yaml:3:27: cannot read 'none.yaml'"},
      {"file: bad.yaml", "bad.yaml:2:16: no input or node is named 'nothing'"},
      {"file: loop.yaml", "cannot include itself: test.yaml -> loop.yaml -> loop.yaml"},
      {"file: pool.yaml", "cannot include itself"},
      {"file: ok.yaml, sise: 1", "did you mean 'size'?"},
      {"file: ok.yaml, size: 5", "'size' is 5, outside its range"},
      {"file: ok.yaml", "'it' has several outputs; name it.left or it.right"},
      {"file: ok.yaml, voices: 4", "has no trigger input"},
      {"file: ok.yaml, latch: [size]", "'latch' needs 'voices'"},
  };
  for (const auto& [keys, message] : cases) {
    EXPECT_THAT(compile_error("nodes:\n  it: {type: patch, " + keys + "}\noutputs: {out: it}", how),
                HasSubstr(message));
  }
}

TEST(SubPatch, RefusesToMultiplyWithoutBound) {
  std::map<std::string, std::string> files{{"30.yaml", "outputs: {out: 1}"}};
  for (int i = 0; i < 30; ++i) {
    files[fmt::format("{}.yaml", i)] = fmt::format(
        "nodes: {{a: &a {{type: patch, file: {}.yaml}}, b: *a}}\noutputs: {{out: a + b}}", i + 1);
  }
  EXPECT_THAT(compile_error(files["0.yaml"], with_files(files)),
              HasSubstr("more than 250000 nodes"));
}

class Voices : public testing::Test {
 protected:
  // A voice rings at `freq`, and falls 60 dB in about 0.1 s.
  Playing how = with_files({{"ping.yaml", R"(inputs: {hit: {type: trigger}, freq: {default: 1000}}
nodes:
  click: {type: impulse, trigger: hit, gain: 100}
  ring: {type: filter, mode: bandpass, in: click, freq: freq, q: freq / 22}
outputs: {out: ring})"}});

  static std::string patch(const std::string& keys) {
    return "inputs: {hit: {type: trigger}, freq: {default: 1000}}\noutputs: {out: it}\nnodes:\n"
           "  it: {type: patch, file: ping.yaml, hit: hit, " +
           keys + "}\n";
  }

  Samples play_cues(const std::string& keys, std::vector<Cue> cues, int frames = 24000) {
    how.cues = std::move(cues);
    return play(patch(keys), frames, how)[0];
  }

  static Samples sum(Samples a, const Samples& b) {
    std::ranges::transform(a, b, a.begin(), std::plus());
    return a;
  }
};

TEST_F(Voices, EachTriggerRingsByItselfAndKeepsWhatIsLatched) {
  const Samples first = play_cues("freq: 1000", {{5, "hit"}});
  const Samples second = play_cues("freq: 3000", {{1001, "hit", 0.5F}});
  const std::vector<Cue> cues{{5, "hit"}, {1001, "freq", 3000}, {1001, "hit", 0.5F}};
  EXPECT_LT(
      max_difference(play_cues("voices: 4, freq: freq, latch: [freq]", cues), sum(first, second)),
      2e-6);
  EXPECT_GT(max_difference(play_cues("voices: 4, freq: freq", cues), sum(first, second)), 0.01);
}

TEST_F(Voices, AValueDrawnAtATriggerIsLatchedUnasked) {
  const std::string draw = "  draw: {type: random, trigger: hit, min: 500, max: 4000}\n";
  how.cues = {{0, "hit"}, {300, "hit"}};
  const auto with = [&](const std::string& keys) {
    return play(patch("voices: 2, freq: draw * 1.5" + keys) + draw, 2000, how);
  };
  EXPECT_EQ(with(""), with(", latch: [freq]"));
  EXPECT_NE(with(""), with(", latch: []"));
}

TEST_F(Voices, StealingFadesTheOldestWhileTheNewOneStartsOnTime) {
  const Samples old = play_cues("", {{0, "hit"}});
  const Samples fresh = play_cues("", {{500, "hit"}});
  const Samples out = play_cues("voices: 1", {{0, "hit"}, {500, "hit"}});
  for (int i = 0; i < 2000; ++i) {
    const double x = std::clamp((740 - i) / 240.0, 0.0, 1.0);
    ASSERT_NEAR(out[i], fresh[i] + old[i] * x * x * (3 - 2 * x), 1e-5) << i;
  }
}

TEST_F(Voices, SoundTheSameForAnyBlockSizeUnderAFloodOfTriggers) {
  std::vector<Cue> cues;
  Random random(3);
  for (int frame = 0; frame < 60000; frame += 1 + random.below(frame % 20000 < 6000 ? 90 : 15000)) {
    cues.push_back({frame, "freq", static_cast<float>(random.uniform(200, 5000))});
    cues.push_back({frame, "hit"});
  }
  const std::string keys = "voices: 20, freq: freq, latch: [freq]";
  const Samples expected = play_cues(keys, cues, 60000);
  for (const int block : {1, 441, 0}) {
    how.block = block;
    EXPECT_EQ(play_cues(keys, cues, 60000), expected) << block;
  }
}

TEST_F(Voices, PlayRestartAndCarryOnWithoutAllocating) {
  const auto program = compile_patch(patch("voices: 3, freq: freq, latch: [freq]"), how);
  Instance before(program);
  Instance after(program);
  std::vector<Event> events;
  for (int frame = 0; frame < 1000; frame += 50) events.push_back({frame, 0});
  std::vector<Samples> out(4, Samples(1000));
  const auto run = [&](Instance& instance, int into, std::span<const Event> cues) {
    instance.process({}, std::array{out[into].data()}, 1000, cues);
  };
  const RealtimeCounter counter;
  run(before, 0, events);
  after.adopt(before);
  run(before, 1, {});
  run(after, 2, {});
  after.restart(0);
  run(after, 3, events);
  EXPECT_EQ(counter.allocations(), 0U);
  EXPECT_GT(peak(out[1]), 0.01);
  EXPECT_EQ(out[2], out[1]);
  EXPECT_EQ(out[3], out[0]);
}

TEST(VoiceLanes, SoundingVoicesShareLanesAndSilentOnesDoNotRun) {
  Instance instance(compile_toys(
      "inputs: {hit: {type: trigger}, level: {default: 1}}\noutputs: {out: it}\nnodes:\n"
      "  it: {type: patch, file: v.yaml, voices: 64, hit: hit, level: level, latch: [level]}",
      {{"v.yaml",
        "inputs: {hit: {type: trigger}, level: {}}\nnodes: {n: {type: crowd}}\n"
        "outputs: {out: n * level}"}}));
  const std::vector<Cue> cues{{1, "hit"}, {130, "level", 0}, {130, "hit"}, {131, "hit"}};
  const Samples out = play(instance, 4800, {.cues = cues})[0];
  // New voices finish their first block by themselves, and then join the others.
  EXPECT_THAT((Samples{out[0], out[1], out[255], out[256]}), ElementsAre(0, 1, 1, 3));
  EXPECT_EQ(out.back(), 1);
}

TEST(VoiceLanes, EachVoiceHasItsOwnRandomStream) {
  Instance instance(compile_toys(
      "inputs: {hit: {type: trigger}}\noutputs: {out: it}\n"
      "nodes: {it: {type: patch, file: v.yaml, voices: 2, hit: hit}}",
      {{"v.yaml",
        "inputs: {hit: {type: trigger}}\nnodes: {n: {type: dice}}\noutputs: {o: n - 0.5}"}}));
  // Were the streams equal, the sum would be the first one plus itself delayed.
  const Samples out = play(instance, 20000, {.cues = {{0, "hit"}, {1, "hit"}}})[0];
  double product = 0;
  for (std::size_t i = 1; i < out.size(); ++i) product += out[i] * out[i - 1];
  EXPECT_LT(std::abs(product / out.size()) / std::pow(rms(out), 2), 0.05);
}

}  // namespace
}  // namespace thrum::test
