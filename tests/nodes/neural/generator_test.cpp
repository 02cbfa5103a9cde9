// neural_generator and its worker, on a toy model whose takes spell out what was asked of it.
#include <gmock/gmock.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <set>
#include <thread>

#include "nodes/neural/generator/neural_generator.h"
#include "nodes/neural/generator/take_models.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"
#include "tests/support/realtime.h"

namespace thrum::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr int kTakeFrames = 2400;
constexpr int kFullStock = 3 * 4;
// The first frames of a take.
enum { kOne, kFrom, kTo, kBlend, kVariation, kSeed, kRetarget, kLayerDelay, kLayerGain, kSpelt };

struct Switches {
  std::atomic<int> made = 0;
  std::atomic<bool> stalled = false;  // holds up every thread but the test's
  std::atomic<bool> broken = false;
  std::atomic<float> amplitude = 0.5F;
  std::thread::id test_thread = std::this_thread::get_id();
};
std::optional<Switches> toy;

struct ToyMaker final : TakeMaker {
  explicit ToyMaker(double rate_hz) : rate(rate_hz) {}

  std::vector<float> make(const TakeRequest& request) override {
    if (std::this_thread::get_id() != toy->test_thread) toy->stalled.wait(true);
    ++toy->made;
    if (toy->broken) throw std::runtime_error("the toy broke");
    Samples take = sine(kTakeFrames, 1000, rate);
    for (float& sample : take) sample *= toy->amplitude;
    const float draw = request.variation > 0 ? Random(request.seed).uniform() : 0;
    const std::array<float, kSpelt> spelt{1,
                                          1.0F * request.from_class,
                                          1.0F * request.to_class,
                                          request.blend,
                                          request.variation,
                                          draw,
                                          static_cast<float>(request.retarget),
                                          static_cast<float>(request.layer_delay_seconds),
                                          static_cast<float>(request.layer_gain_db)};
    if (rate == 48000) std::ranges::copy(spelt, take.begin());
    return take;
  }

  double rate;
};

struct ToyModel final : TakeModel {
  explicit ToyModel(double rate_hz) : own_rate(rate_hz) {}
  double rate() const override { return own_rate; }
  int max_frames() const override { return kTakeFrames; }
  std::vector<std::string> classes() const override { return {"wood", "tin", "glass"}; }
  std::unique_ptr<TakeMaker> maker() const override { return std::make_unique<ToyMaker>(own_rate); }

  double own_rate;
};

// The file holds the model's rate.
std::shared_ptr<const TakeModel> load_toy(const std::string& bytes, const std::string& /*path*/) {
  return std::make_shared<ToyModel>(std::stod(bytes));
}

const Registry& toy_nodes() {
  static const Registry registry = [] {
    NodeType type = neural_generator_type();
    type.create = [](const Setup& setup) { return create_neural_generator(setup, load_toy); };
    return Registry({type});
  }();
  return registry;
}

// The first letter of the state of each worker's thread: S while it waits.
std::string worker_states() {
  std::string states;
  for (const auto& task : std::filesystem::directory_iterator("/proc/self/task")) {
    std::string number;
    std::string name;
    std::string state;
    std::ifstream(task.path() / "stat") >> number >> name >> state;
    if (name == "(thrum-takes)") states += state;
  }
  return states;
}

template <class Condition>
bool eventually(Condition holds) {
  for (int i = 0; i < 30'000; ++i) {
    if (holds()) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return false;
}

// Whether the worker comes to rest with this many takes made.
bool rests_after(int takes) {
  return eventually(
      [&] { return toy->made >= takes && worker_states().find('R') == std::string::npos; });
}

class Generator : public testing::Test {
 protected:
  static constexpr const char* kInputs =
      "thrum: 1\ninputs:\n  hit: {type: trigger}\n  variation: {default: 0.8}\n"
      "  blend: {default: 0}\n  kind: {type: choice, options: [glass, wood, tin]}\n";

  Generator() { toy.emplace(); }

  static std::string text(const std::string& more) {
    return kInputs +
           ("nodes:\n  it: {type: neural_generator, model: '48000', trigger: hit, class: kind,\n"
            "    classes: [tin, glass, wood], blend_class: tin, blend: blend, "
            "variation: variation" +
            more + "}\noutputs: {out: it}\n");
  }

  static std::shared_ptr<const Program> compile(const std::string& patch = text(""),
                                                const std::vector<std::string>& settings = {}) {
    const auto read = [](const std::string& path) { return path == "one.yaml" ? text("") : path; };
    return compile_text(patch, "test.yaml", toy_nodes(), {.settings = settings, .read = read});
  }

  // Fires after the cues, and returns the whole take.
  static Samples strike(Instance& instance, RenderMode render_mode, std::vector<Cue> cues = {}) {
    cues.push_back({0, "hit"});
    return play(instance, kTakeFrames + 160,
                {.cues = std::move(cues), .render_mode = render_mode})[0];
  }

  static void release_worker() {
    toy->stalled = false;
    toy->stalled.notify_all();
  }

  static std::int64_t reused(Instance& instance) { return instance.drain_underruns().reused_takes; }
};

TEST_F(Generator, PlaysTheTakeThatIsAskedForOnTheTriggersFrame) {
  Instance instance(compile(text(", gain: 4")), 0, RenderMode::kOffline);
  const Samples out = play(
      instance, 4000,
      {.cues = {{77, "kind", 1}, {77, "blend", 0.31F}, {77, "hit", 0.5F}, {78, "kind", 0}}})[0];
  EXPECT_EQ(peak(std::span(out).first(77)), 0);
  EXPECT_THAT(std::span(out).subspan(77, 5), ElementsAre(2, 0, 2, 2 * 0.3F, 2 * 0.8F));
  EXPECT_EQ(peak(std::span(out).subspan(77 + kTakeFrames)), 0);
  EXPECT_EQ(toy->made, 1);
  EXPECT_EQ(worker_states(), "");
}

TEST_F(Generator, PassesOnTheSpreadsOfLayers) {
  Instance instance(compile(text(", retarget: 5 %, layer_delay: 20 ms, layer_gain: 3 dB")));
  const Samples take = strike(instance, RenderMode::kOffline);
  EXPECT_FLOAT_EQ(take[kRetarget], 0.05F);
  EXPECT_FLOAT_EQ(take[kLayerDelay], 0.02F);
  EXPECT_NEAR(take[kLayerGain], 3, 1e-5);
}

TEST_F(Generator, MakesANewTakeAtEachTriggerUnlessVariationIsZero) {
  const auto program = compile();
  std::set<float> draws;
  for (const std::uint64_t seed : {1, 2}) {
    Instance instance(program, seed, RenderMode::kOffline);
    for (int i = 0; i < 20; ++i) {
      draws.insert(strike(instance, RenderMode::kOffline, {{0, "kind", 1.0F * (i % 2)}})[kSeed]);
    }
    const Samples still = strike(instance, RenderMode::kOffline, {{0, "variation", 0}});
    const int made = toy->made;
    EXPECT_EQ(strike(instance, RenderMode::kOffline), still);
    EXPECT_EQ(toy->made, made);
  }
  EXPECT_EQ(draws.size(), 40U);
}

TEST_F(Generator, KeepsPitchAndLengthAtAnyRateAndFollowsItsRateParameter) {
  for (const double rate : {1.0, 0.5, 3.0}) {
    Instance instance(compile(text(""), {"it.model=16000", "it.rate=" + std::to_string(rate)}));
    const Samples out = play(instance, 16000, {.cues = {{0, "hit"}}})[0];
    const int frames = static_cast<int>(3 * kTakeFrames / rate);
    const Samples wanted = sine(frames, 1000 * rate, 48000);
    for (int i = 400; i < frames - 400; ++i) ASSERT_NEAR(out[i], 0.5 * wanted[i], 1e-3) << rate;
    EXPECT_EQ(peak(std::span(out).subspan(frames + 40)), 0) << rate;
  }
}

TEST_F(Generator, OverlapsTakesAndFadesOutThoseBeyondItsVoices) {
  const Samples tone = sine(2400, 1000, 48000);
  for (const int voices : {1, 2, 3}) {
    Instance instance(compile(text(", voices: " + std::to_string(voices))));
    const Samples out = play(instance, 2400, {.cues = {{0, "hit"}, {48, "hit"}, {96, "hit"}}})[0];
    EXPECT_NEAR(out[108], 1.5 * tone[108], 0.08);
    EXPECT_NEAR(out[972], 0.5 * voices * tone[972], 1e-4);
  }
}

TEST_F(Generator, IsReadyForAFirstTriggerOfAnyClassWithoutItsWorker) {
  const auto program = compile();
  toy->stalled = true;
  Instance live(program, 3);
  Instance offline(program, 3, RenderMode::kOffline);
  for (const float kind : {2, 0, 1}) {
    EXPECT_EQ(strike(live, RenderMode::kRealtime, {{0, "kind", kind}}),
              strike(offline, RenderMode::kOffline, {{0, "kind", kind}}));
  }
  EXPECT_EQ(reused(live), 0);
  release_worker();
}

TEST_F(Generator, SoundsLiveAsItDoesOfflineWhileTheWorkerKeepsUp) {
  const auto program = compile();
  Instance live(program, 3);
  Instance offline(program, 3, RenderMode::kOffline);
  int made = kFullStock;
  for (int i = 0; i < 30; ++i, made += 2) {
    if (i == 10) {
      for (Instance* each : {&live, &offline}) {
        play(*each, 3 * 48000,
             {.render_mode = each == &live ? RenderMode::kRealtime : RenderMode::kOffline});
        ASSERT_TRUE(each->asleep());
      }
    }
    ASSERT_TRUE(rests_after(made));
    if (i == 20) {
      play(live, 1, {.cues = {{0, "variation", 0.5F}}, .render_mode = RenderMode::kRealtime});
      play(offline, 1, {.cues = {{0, "variation", 0.5F}}});
      ASSERT_TRUE(rests_after(made += kFullStock));
    }
    const std::vector<Cue> cues{{0, "kind", 1.0F * (i / 7 % 3)}};
    ASSERT_EQ(strike(live, RenderMode::kRealtime, cues),
              strike(offline, RenderMode::kOffline, cues))
        << i;
  }
  EXPECT_EQ(reused(live), 0);
}

TEST_F(Generator, ReusesTakesWhenOutrunAndThenFallsBackInStep) {
  const auto program = compile();
  Instance live(program);
  Instance offline(program, 0, RenderMode::kOffline);
  live.prepare();
  toy->stalled = true;
  float last = 0;
  for (int i = 0; i < 10; ++i) {
    const Samples take = strike(live, RenderMode::kRealtime);
    EXPECT_EQ(take == strike(offline, RenderMode::kOffline), i < 4);
    EXPECT_THAT(std::span(take).first(2), ElementsAre(1, 2));
    EXPECT_NE(std::exchange(last, take[kSeed]), take[kSeed]);
  }
  EXPECT_EQ(reused(live), 6);
  const int made = toy->made;
  release_worker();
  ASSERT_TRUE(rests_after(made + 4));
  EXPECT_EQ(strike(live, RenderMode::kRealtime), strike(offline, RenderMode::kOffline));
  EXPECT_EQ(reused(live), 0);
}

TEST_F(Generator, PlaysAStaleTakeWhenASettingChangesAtTheTrigger) {
  Instance live(compile());
  live.prepare();
  toy->stalled = true;
  EXPECT_EQ(strike(live, RenderMode::kRealtime, {{0, "variation", 0.2F}})[kVariation], 0.8F);
  EXPECT_EQ(reused(live), 1);
  release_worker();
}

TEST_F(Generator, KeepsIdleVoicesUpWithTheInputs) {
  const auto program = compile(
      kInputs + std::string("nodes:\n  it: {type: patch, file: one.yaml, voices: 2, hit: "
                            "hit, kind: kind, variation: variation / 2}\noutputs: {out: it}"));
  Instance live(program, 4);
  Instance offline(program, 4, RenderMode::kOffline);
  constexpr int kVoices = 5;
  ASSERT_TRUE(rests_after(kVoices * kFullStock));
  const int made = toy->made;
  play(live, 1, {.cues = {{0, "variation", 1}}, .render_mode = RenderMode::kRealtime});
  play(offline, 1, {.cues = {{0, "variation", 1}}});
  ASSERT_TRUE(rests_after(made + kVoices * kFullStock));
  Playing how{.cues = {{0, "hit"}, {100, "kind", 1}, {100, "hit"}, {9000, "hit"}}};
  const Samples wanted = play(offline, 12000, how)[0];
  how.render_mode = RenderMode::kRealtime;
  EXPECT_EQ(play(live, 12000, how)[0], wanted);
  EXPECT_EQ(wanted[kVariation], 0.5F);
  EXPECT_NE(wanted[kSeed], wanted[9000 + kSeed]);
  EXPECT_EQ(reused(live), 0);
}

TEST_F(Generator, ServesAThousandInstancesWithOneThreadAndFewTakes) {
  auto program = compile();
  std::vector<Instance> crowd;
  crowd.reserve(1000);
  for (int seed = 0; seed < 1000; ++seed) crowd.emplace_back(program, seed);
  ASSERT_TRUE(rests_after(32 * kFullStock));
  EXPECT_EQ(worker_states().size(), 1U);
  const int made = toy->made;
  EXPECT_LT(made, 40 * kFullStock);

  Instance offline(program, 999, RenderMode::kOffline);
  strike(offline, RenderMode::kOffline);
  EXPECT_EQ(strike(crowd[999], RenderMode::kRealtime)[kFrom], 2);
  EXPECT_EQ(reused(crowd[999]), 1);
  ASSERT_TRUE(rests_after(made + 1 + 4));
  EXPECT_EQ(strike(crowd[999], RenderMode::kRealtime), strike(offline, RenderMode::kOffline));
  crowd[998].prepare();
  strike(crowd[998], RenderMode::kRealtime);
  EXPECT_EQ(reused(crowd[998]), 0);
}

TEST_F(Generator, CarriesItsTakesThroughAnEditAndPastTheOldPatchsEnd) {
  Instance offline(compile(), 6, RenderMode::kOffline);
  std::optional<Instance> before(std::in_place, compile(), 6);
  Playing how{.cues = {{0, "hit"}, {300, "hit"}}};
  play(offline, 500, how);
  before->prepare();
  how.render_mode = RenderMode::kRealtime;
  play(*before, 500, how);

  toy->stalled = true;
  Instance after(compile(text(", voices: 8")));
  after.adopt(*before);
  const Samples first = play(after, 500, how)[0];
  EXPECT_EQ(reused(after), 0);
  release_worker();
  before.reset();
  EXPECT_EQ(first, play(offline, 500, {.cues = how.cues})[0]);
  EXPECT_EQ(play(after, 3000, {.render_mode = RenderMode::kRealtime}), play(offline, 3000));
}

TEST_F(Generator, ReportsAModelThatFails) {
  const auto program = compile();
  Instance live(program);
  ASSERT_TRUE(rests_after(kFullStock));
  toy->broken = true;
  for (int i = 0; i < 4; ++i) strike(live, RenderMode::kRealtime);
  ASSERT_TRUE(rests_after(kFullStock + 4));
  EXPECT_EQ(strike(live, RenderMode::kRealtime)[kOne], 1);
  EXPECT_EQ(live.drain_underruns().failure, "'48000' could not make a take: the toy broke");
  EXPECT_THAT([&] { Instance(program, 1); }, ThrowsMessage<Error>(HasSubstr("the toy broke")));

  toy->broken = false;
  toy->amplitude = NAN;
  Instance offline(compile(), 0, RenderMode::kOffline);
  EXPECT_EQ(peak(strike(offline, RenderMode::kOffline)), 0);
  EXPECT_THAT(offline.drain_underruns().failure, HasSubstr("its samples are not finite"));
}

TEST_F(Generator, NamesAClassOrAFileThatItCannotPlay) {
  EXPECT_THAT([] { compile(text(""), {"it.classes=[tin, glass, wood, wool]"}); },
              ThrowsMessage<Error>(HasSubstr("'48000' has no class 'wool'; did you mean 'wood'?")));
  EXPECT_THAT([] { load_take_model({.path = "m"}); },
              ThrowsMessage<Error>(HasSubstr("'m' is not a model from 'thrum train wavegan'")));
}

// Also the test for ThreadSanitizer: threads edit, restart and move settings while takes arrive.
TEST_F(Generator, NeverAllocatesOrLocksWhileItsWorkerIsBusy) {
  const std::array programs{compile(), compile(text(", stock: 2, voices: 3"))};
  const auto work = [&](int seed) {
    Random random(seed);
    Samples block(256);
    const std::array out{block.data()};
    Instance instance(programs[0], seed);
    for (int round = 1; round < 30; ++round) {
      Instance next(programs[round % 2], seed);
      const RealtimeCounter counter;
      next.adopt(instance);
      if (round % 7 == 0) next.restart(round);
      for (int i = 0; i < 100; ++i) {
        next.set(random.below(8) % 5 % 4, static_cast<float>(random.uniform(0.1, 2)));
        next.process({}, out, 256);
        if (i % 20 == 0) usleep(100);
      }
      const std::size_t offences = counter.allocations() + counter.locks();
      EXPECT_EQ(offences, 0U);
      instance = std::move(next);
    }
  };
  const std::jthread other(work, 1);
  work(2);
}

#ifndef __SANITIZE_THREAD__  // which allows no thread after a fork
TEST_F(Generator, WorksOnInAForkedChild) {
  auto program = compile();
  std::optional<Instance> live(std::in_place, program, 8);
  ASSERT_TRUE(rests_after(kFullStock));
  const auto child = [&] {
    live->prepare();
    std::optional<Instance> offline(std::in_place, program, 8, RenderMode::kOffline);
    for (int i = 0, made = toy->made; i < 8; ++i) {
      if (strike(*live, RenderMode::kRealtime) != strike(*offline, RenderMode::kOffline)) return 1;
      if (!rests_after(made += 2)) return 2;
    }
    live.reset();
    offline.reset();
    program.reset();
    return eventually([] { return worker_states().empty(); }) ? 0 : 3;
  };
  const pid_t id = fork();
  if (id == 0) std::_Exit(child());
  int status = -1;
  waitpid(id, &status, 0);
  EXPECT_EQ(status, 0);
}

TEST_F(Generator, StopsItsWorkerBeforeAnExitDestroysWhatItUses) {
  const auto exit_while_playing = [] {
    std::atexit([] { std::_Exit(eventually([] { return worker_states().empty(); }) ? 0 : 1); });
    const Instance live(compile());
    if (!rests_after(kFullStock) || worker_states().size() != 1) std::_Exit(2);
    std::exit(3);
  };
  EXPECT_EXIT(exit_while_playing(), testing::ExitedWithCode(0), "");
}
#endif

}  // namespace
}  // namespace thrum::test
