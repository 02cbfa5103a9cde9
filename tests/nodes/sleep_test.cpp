// When a whole instance sleeps, and the latency that a program reports.
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "nodes/registry.h"
#include "tests/support/example_files.h"
#include "tests/support/files.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"
#include "tests/support/realtime.h"

namespace thrum::test {
namespace {

constexpr int kSecond = 48000;

const std::string kPuff = R"(
inputs: {hit: {type: trigger}, level: {default: 1}, sound: {type: audio}}
nodes:
  air: {type: noise}
  puff: {type: envelope, trigger: hit, attack: 1 ms, decay: 20 ms}
  tone: {type: filter, in: air * puff + sound, freq: 500 + 4000 * puff}
outputs: {out: level * tone}
)";

bool sleeps(const std::string& patch, const Playing& how = {}) {
  Instance instance(compile_patch(patch));
  play(instance, 4 * kSecond, how);
  return instance.asleep();
}

TEST(Sleep, ComesASecondAfterSilenceAndOnlyAChangeEndsIt) {
  Instance instance(compile_patch(kPuff));
  play(instance, kSecond, {.cues = {{0, "hit"}}});
  EXPECT_TRUE(instance.silent());
  EXPECT_FALSE(instance.asleep());
  play(instance, kSecond / 2);
  EXPECT_TRUE(instance.asleep());
  instance.set(1, 1);
  EXPECT_TRUE(instance.asleep() && instance.silent());
  instance.set(1, 2);
  EXPECT_FALSE(instance.asleep());
  EXPECT_EQ(instance.clock(), kSecond + kSecond / 2);
}

TEST(Sleep, EndsOnTheFrameOfAnEventOrOfSoundAtAnyBlockSize) {
  constexpr int kHit = 2 * kSecond + 77;
  constexpr int kSound = 4 * kSecond + 101;
  Playing how{.cues = {{0, "hit"}, {kHit, "hit"}, {6 * kSecond + 5, "hit"}}};
  how.audio = {Samples(kSound + 1)};
  how.audio[0][kSound] = 1;
  const Samples first = play(kPuff, 7 * kSecond, how)[0];
  EXPECT_EQ(peak(std::span(first).subspan(kHit - 1000, 1000)), 0);
  EXPECT_GT(peak(std::span(first).subspan(kHit, 4)), 0);
  EXPECT_EQ(first[kSound - 1], 0);
  EXPECT_NE(first[kSound], 0);
  for (const int block : {0, 37, 128, 65536}) {
    how.block = block;
    EXPECT_EQ(max_difference(play(kPuff, 7 * kSecond, how)[0], first), 0) << block;
  }
}

TEST(Sleep, SparesWhatStillHasSomethingToDo) {
  EXPECT_TRUE(sleeps("inputs: {x: {}}\nnodes: {a: {type: noise}}\noutputs: {out: a * x}"));
  EXPECT_FALSE(sleeps("nodes: {a: {type: noise}}\noutputs: {out: a * 1e-12}")) << "endless";
  EXPECT_FALSE(sleeps("inputs: {x: {}}\nnodes: {a: {type: clock}}\noutputs: {out: a * x}"))
      << "a muted clock";
  const std::string late = R"(
inputs: {hit: {type: trigger}}
nodes: {wait: {type: trigger_delay, trigger: hit, time: 3 s}}
outputs: {out: wait}
)";
  EXPECT_EQ(play(late, 4 * kSecond, {.cues = {{0, "hit"}}})[0][3 * kSecond], 1);

  Instance gliding(compile_patch("inputs: {x: {}}\noutputs: {out: 'max(0, x - 1) * (2 - x)'}"));
  gliding.set(0, 2, 4 * kSecond);
  EXPECT_NEAR(play(gliding, 4 * kSecond)[0][3 * kSecond], 0.25, 1e-4);
}

TEST(Sleep, AnEditWakesThePatch) {
  Instance old(compile_patch("inputs: {x: {default: 2}}\noutputs: {out: x - 2}"));
  play(old, 2 * kSecond + 5);
  ASSERT_TRUE(old.asleep());
  Instance edited(compile_patch("inputs: {x: {default: 2}}\noutputs: {out: 1 / x}"));
  edited.adopt(old);
  EXPECT_EQ(play(edited, 1)[0][0], 0.5);
  EXPECT_THAT(edited.drain_faults(), testing::IsEmpty());
}

TEST(Sleep, NoNodeAllocatesToGiveItsSteadyValue) {
  for (const NodeType& type : builtin_nodes().types()) {
    const std::string voice =
        "thrum: 1\ninputs: {source: {type: audio}, hit: {type: trigger}}\nnodes: {it: {type: " +
        type.name + ", " + type.example + "}}\noutputs: {out: it." + type.outputs[0].name + " * 2}";
    const auto read = [&](const std::string& name) {
      return name == "voice.yaml" ? voice : example_file(name);
    };
    const Instance instance(compile_text(
        "thrum: 1\ninputs: {x: {type: audio}, hit: {type: trigger}}\noutputs: {out: pool}\n"
        "nodes: {pool: {type: patch, file: voice.yaml, voices: 1, hit: hit, source: x}}",
        "pool.yaml", builtin_nodes(), {.read = read}));
    const RealtimeCounter counter;
    instance.endless();
    EXPECT_EQ(counter.allocations() + counter.locks(), 0) << type.name;
  }
}

TEST(Sleep, EveryImpactOfTheLibrarySleeps) {
  for (const auto& file : std::filesystem::directory_iterator(source_path("patches/impacts"))) {
    if (file.path().extension() != ".yaml") continue;
    Instance instance(compile_file(file.path(), builtin_nodes(), {.rate = 8000}));
    instance.set(find_input(instance.program().inputs, "hit"), 1);
    instance.process({}, {}, 60 * 8000);
    EXPECT_TRUE(instance.asleep()) << file.path();
  }
}

TEST(Latency, IsTheMostAlongAnyPathAndIsWhereAClickComesOut) {
  const Playing how{.cues = {{0, "hit", 0.5}},
                    .files = {{"voice.yaml",
                               "thrum: 1\ninputs: {hit: {type: trigger}}\noutputs: {out: late}\n"
                               "nodes: {tap: {type: impulse, trigger: hit}, "
                               "late: {type: limiter, in: tap, lookahead: 2 ms}}"}}};
  const std::string patch = R"(
inputs: {hit: {type: trigger}}
nodes:
  pool: {type: patch, file: voice.yaml, voices: 2, hit: hit}
  after: {type: limiter, in: pool, lookahead: 1 ms}
  tap: {type: impulse, trigger: hit}
  beside: {type: limiter, in: tap, lookahead: 2.5 ms}
  unused: {type: limiter, in: tap, lookahead: 50 ms}
outputs: {far: after, near: beside}
)";
  EXPECT_EQ(compile_patch(patch, how)->latency_frames, 144);
  EXPECT_EQ(play(patch, 200, how)[0][144], 0.5);
  EXPECT_EQ(compile_patch(kPuff)->latency_frames, 0);
}

TEST(Latency, OfTheWaveshaperIsItsDelayToTheNearestFrame) {
  const std::string patch =
      "inputs: {x: {type: audio}}\nnodes: {a: {type: waveshaper, in: x}}\noutputs: {out: a}";
  const Samples response = play(patch, 2048, {.audio = {{0.001F}}})[0];
  const double turn = 2 * std::numbers::pi * 500 / kSecond;
  EXPECT_NEAR(-std::arg(spectrum_at(response, 500, kSecond)) / turn,
              compile_patch(patch)->latency_frames, 0.5);
}

}  // namespace
}  // namespace thrum::test
