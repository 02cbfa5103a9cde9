// The live engine, with the test as its audio thread.
#include "runtime/live/live_engine.h"

#include <gmock/gmock.h>

#include <atomic>
#include <thread>

#include "tests/support/measure.h"
#include "tests/support/play.h"
#include "tests/support/realtime.h"

namespace thrum::test {
namespace {

using testing::Each;
using testing::ElementsAre;

constexpr double kRate = 48000;
constexpr int kFade = 960;
// The steepest step of a 100 Hz sine, plus that of a fade between opposite peaks.
constexpr double kSmooth = 0.0131 + 2.0 / kFade;

constexpr const char* kHiss = "nodes: {n: {type: noise}}\noutputs: {out: n}";
constexpr const char* kKnob = "inputs: {a: {default: 0}}\noutputs: {out: a}";

std::string steady(double level) { return "outputs: {out: " + std::to_string(level) + "}"; }

std::string tone(const std::string& name, int freq_hz) {
  return "nodes: {" + name + ": {type: oscillator, freq: " + std::to_string(freq_hz) +
         "}}\noutputs: {out: " + name + "}";
}

std::string pluck(const std::string& gain) {
  return "inputs: {hit: {type: trigger}, a: {default: 1}}\n"
         "nodes: {e: {type: envelope, trigger: hit, attack: 0, decay: 50 ms}}\n"
         "outputs: {out: e * a * " +
         gain + "}";
}

class Live : public testing::Test {
 protected:
  void load(const std::string& text, LiveEngine::IfSilent if_silent = LiveEngine::IfSilent::kWait) {
    engine_.load(compile_patch(text), if_silent);
  }

  // Also checks that the audio thread neither allocates nor locks.
  std::vector<Samples> run_channels(int frames, int channels, const std::vector<Samples>& in = {}) {
    std::vector<Samples> result(channels, Samples(frames, 9));
    std::vector<float*> out;
    std::vector<const float*> inputs;
    out.reserve(channels);
    inputs.reserve(in.size());
    for (Samples& channel : result) out.push_back(channel.data());
    for (const Samples& channel : in) inputs.push_back(channel.data());
    std::size_t sins = 0;
    {
      const RealtimeCounter counter;
      engine_.process(inputs, out, frames);
      sins = counter.allocations() + counter.locks();
    }
    EXPECT_EQ(sins, 0);
    heard_.insert(heard_.end(), result[0].begin(), result[0].end());
    return result;
  }

  Samples run(int frames) { return run_channels(frames, 1)[0]; }

  LiveEngine engine_{kRate};
  Samples heard_;
};

TEST_F(Live, IsSilentUntilAPatchComes) {
  EXPECT_THAT(run(64), Each(0));
  EXPECT_TRUE(engine_.silent());
  EXPECT_THROW(engine_.set("a", 1), Error);
}

TEST_F(Live, ReloadingTheSamePatchChangesNoSample) {
  for (const int frames : {100, 333, 1, 2000, 700}) {
    load(kHiss);
    run(frames);
  }
  EXPECT_EQ(heard_, play(kHiss, heard_.size())[0]);
}

TEST_F(Live, CrossfadesInAStraightLine) {
  load(steady(1));
  run(10);
  load(steady(-1));
  run(100);
  run(1000);
  for (int i = 0; i < 1100; ++i) {
    ASSERT_NEAR(heard_[10 + i], std::max(-1.0, 1 - 2.0 * (i + 1) / kFade), 1e-6);
  }
}

TEST_F(Live, ParameterAndStructuralEditsDoNotClick) {
  for (const std::string& text : {tone("a", 100), tone("a", 70), tone("b", 100), steady(-1)}) {
    load(text);
    run(1111);
  }
  EXPECT_LT(max_step(heard_), kSmooth);
  EXPECT_EQ(heard_.back(), -1);
}

TEST_F(Live, NodesKeepTheirStateByName) {
  load(tone("a", 100));
  run(1234);
  load("nodes: {n: {type: noise}, a: {type: oscillator, freq: 100}}\noutputs: {l: a, r: n}");
  run_channels(2000, 2);
  EXPECT_EQ(heard_, play(tone("a", 100), 3234)[0]);
}

TEST_F(Live, TheLatestOfQuickEditsWinsAndTheRestAreFreed) {
  std::vector<std::weak_ptr<const Program>> programs;
  for (const double level : {0.0, 0.25, 100.0, 200.0, 0.5}) {
    load(steady(level));
    programs.push_back(engine_.program());
    run(100);
  }
  run(kFade);
  EXPECT_EQ(run(kFade).back(), 0.5);
  EXPECT_EQ(peak(heard_), 0.5);
  engine_.collect();
  EXPECT_EQ(std::ranges::count_if(programs, [](const auto& p) { return !p.expired(); }), 1);
}

TEST_F(Live, AFailedEditLeavesTheSound) {
  load(kHiss);
  run(500);
  EXPECT_THROW(engine_.load(compile_patch(steady(1), {.rate = 44100})), Error);
  run(500);
  EXPECT_EQ(heard_, play(kHiss, 1000)[0]);
}

TEST_F(Live, NumbersGlideUnlessToldNotTo) {
  load(kKnob);
  run(1);
  engine_.set("a", 1);
  EXPECT_EQ(run(kFade + 1).back(), 1);
  EXPECT_LT(max_step(heard_), 1.01 / kFade);
  engine_.set("a", 2, false);
  EXPECT_EQ(run(1)[0], 2);
}

TEST_F(Live, EventsFindTheirInputByNameAcrossEdits) {
  load("inputs: {gone: {default: 0}, a: {default: 0}}\noutputs: {out: a + gone}");
  run(1);
  engine_.set("a", 1);
  engine_.set("gone", 100);
  load("inputs: {a: {default: 0}, b: {default: 0}}\noutputs: {out: a + 2 * b}");
  run(1);
  // This one has to wait for the fade, and so has the event for its new input.
  load(
      "inputs: {c: {default: 0}, b: {default: 0}, a: {default: 0}}\noutputs: {out: a + b + 4 * c}");
  engine_.set("c", 1);
  for (int block = 0; block < 30; ++block) run(100);
  EXPECT_EQ(heard_.back(), 5);
  EXPECT_THROW(engine_.set("gone", 1), Error);
}

TEST_F(Live, MapsChannels) {
  load(steady(1));
  EXPECT_THAT(run_channels(1, 3), ElementsAre(Samples{1}, Samples{1}, Samples{0}));
  load("inputs: {l: {type: audio}, r: {type: audio}}\noutputs: {a: l, b: 2 * r}");
  const Samples fading = run_channels(kFade, 2)[1];
  EXPECT_LT(max_step(fading), 1.01 / kFade);
  EXPECT_THAT(run_channels(1, 2, {{3}, {5}}), ElementsAre(Samples{3}, Samples{10}));
  EXPECT_THAT(run_channels(1, 1, {{4}}), ElementsAre(Samples{6}));
}

TEST_F(Live, ASilentOneShotReplaysWithItsWholeAttackAndItsValues) {
  load(pluck("1"));
  engine_.set("a", 0.5, false);
  engine_.fire_triggers();
  EXPECT_FALSE(engine_.silent());
  EXPECT_EQ(run(100)[0], 0.5);
  load(pluck("1"), LiveEngine::IfSilent::kReplay);
  EXPECT_LT(peak(run(48000)), 0.4);
  EXPECT_TRUE(engine_.silent());
  load(pluck("0.5"), LiveEngine::IfSilent::kReplay);
  EXPECT_FALSE(engine_.silent());
  EXPECT_EQ(run(100)[0], 0.25);
}

TEST_F(Live, PlaysAScoreOnItsFramesThroughAnEdit) {
  load(pluck("1"));
  engine_.set_score(std::vector<Event>{{777, 0, 0.5}, {50000, 0, 1}});
  run(48000);
  EXPECT_FALSE(engine_.silent());
  load(
      "inputs: {b: {default: 0}, hit: {type: trigger}}\n"
      "nodes: {i: {type: impulse, trigger: hit}}\noutputs: {out: i + b}");
  run(3000);
  EXPECT_THAT((Samples{heard_[776], heard_[777], heard_[49999], heard_[50000]}),
              ElementsAre(0, 0.5, 0, 1));
}

TEST_F(Live, PlaysHundredsOfEventsOfAScoreInOneBlock) {
  load(
      "inputs: {hit: {type: trigger}}\nnodes: {i: {type: impulse, trigger: hit}}\noutputs: {o: i}");
  std::vector<Event> score(200, {5000, 0, 1});
  for (int i = 0; i < 200; ++i) score.push_back({5001 + i, 0, 0.5});
  engine_.set_score(score);
  run(6000);
  EXPECT_THAT((Samples{heard_[4999], heard_[5000], heard_[5001], heard_[5200], heard_[5201]}),
              ElementsAre(0, 200, 0.5, 0.5, 0));
}

TEST_F(Live, AHeldMidiNoteIsReleasedAfterAnEdit) {
  const std::string gated = "inputs: {g: {default: 0, midi: gate}}\noutputs: {out: g}";
  using Bytes = std::vector<std::uint8_t>;
  load(gated);
  engine_.send_midi(Bytes{0x90, 60, 100});
  engine_.send_midi(Bytes{0x90, 64, 100});
  EXPECT_EQ(run(1)[0], 1);
  load(gated);
  engine_.send_midi(Bytes{0x80, 60, 0});
  EXPECT_THAT(run(2000), Each(1));
  engine_.send_midi(Bytes{0x80, 64, 0});
  EXPECT_EQ(run(1)[0], 0);
}

TEST_F(Live, StopsWithAFadeAndMeters) {
  load(steady(-0.5));
  engine_.stop(1000);
  EXPECT_THAT(run(1000), Each(-0.5));
  EXPECT_FALSE(engine_.stopped());
  EXPECT_EQ(run(1000).back(), 0);
  EXPECT_TRUE(engine_.stopped());
  EXPECT_LT(max_step(heard_), 0.51 / kFade);
  EXPECT_EQ(engine_.drain_peak(), 0.5);
  EXPECT_EQ(engine_.drain_peak(), 0);
  EXPECT_GT(engine_.cpu_load(), 0);
}

TEST(LiveThreads, EditsValuesAndMidiRaceTheAudioThread) {
  const std::string inputs = "inputs: {a: {default: 0, min: 0, max: 1}}\n";
  const std::vector programs{compile_patch(inputs + tone("x", 100)),
                             compile_patch(inputs + tone("y", 50))};
  LiveEngine engine(kRate);
  engine.load(programs[0]);
  std::atomic<int> edits = 0;
  const auto repeat = [](auto action) {
    return std::jthread([action](const std::stop_token& stop) {
      for (; !stop.stop_requested(); std::this_thread::yield()) action();
    });
  };
  const std::jthread editor = repeat([&] { engine.load(programs[++edits % 2]); });
  const std::jthread knob = repeat([&] {
    engine.set("a", engine.drain_peak());
    engine.collect();
  });
  const std::jthread keys = repeat([&] {
    engine.send_midi(std::vector<std::uint8_t>{0xB0, 20, 9});
  });
  Samples heard(400 * 256);
  for (int block = 0; block < 400; ++block) {
    while (edits < block) std::this_thread::yield();
    float* out = &heard[block * 256];
    engine.process({}, {&out, 1}, 256);
  }
  EXPECT_GT(peak(heard), 0.9);
  EXPECT_LT(max_step(heard), kSmooth);
}

}  // namespace
}  // namespace thrum::test
