// What reaches the speakers, and that a take holds just that.
#include <gmock/gmock.h>

#include <cmath>

#include "base/audio/audio_reader.h"
#include "editor/playback/monitor.h"
#include "editor/playback/take.h"
#include "editor/session.h"
#include "nodes/registry.h"
#include "runtime/devices/devices.h"
#include "tests/support/jack_rig.h"
#include "tests/support/measure.h"

namespace thrum::editor {
namespace {

using test::Samples;
using Then = Player::Then;

constexpr const char* kPing = R"(thrum: 1
inputs:
  hit: {type: trigger}
  pitch: {default: 500, min: 100, max: 4000}
  hum: {default: 0, min: 0, max: 0.5}
nodes:
  tone: {type: oscillator, freq: pitch}
  air: {type: noise, gain: 0.01}
  ring: {type: envelope, trigger: hit, decay: 1 s}
outputs:
  out: (tone + air) * (0.5 * ring + hum)
)";

constexpr const char* kDrone = R"(thrum: 1
inputs:
  level: {default: 0.25, min: 0, max: 1}
nodes:
  air: {type: noise}
outputs:
  out: air * level
)";

class EditorPlayer : public testing::Test {
 protected:
  void open(const std::string& text) {
    session_.open(folder_.write("patch.yaml", text));
    settle();
  }

  bool until(const std::function<bool()>& done) {
    return test::eventually([&] {
      session_.poll();
      return done();
    });
  }

  void settle() {
    ASSERT_TRUE(until([&] { return !player_.busy(); }));
    session_.poll();
  }

  Samples hear(std::size_t frames) {
    settle();
    Samples left(frames);
    Samples right(frames);
    player_.process({}, std::array{left.data(), right.data()}, frames);
    return left;
  }

  Samples latest() {
    settle();
    return player_.takes().at(player_.takes().size() - 1).audio->channels.at(0);
  }

  const Input& input(const std::string& name) {
    return session_.inputs()[find_input(session_.inputs(), name)];
  }

  test::TempFolder folder_;
  Session session_{builtin_nodes()};
  Player& player_ = session_.player();
};

TEST_F(EditorPlayer, ATakeIsWhatWasHeardAndWhatItsSeedAndValuesRender) {
  open(kPing);
  const Samples first = latest();
  player_.vary([&](Controls& next) { next.set_range(input("pitch"), {800, 1600}); }, Then::kFire);
  const Samples second = latest();
  EXPECT_NE(first, second);
  EXPECT_EQ(hear(second.size()), second);
  EXPECT_EQ(test::peak(hear(4800)), 0);

  const RecentTake take = player_.takes().back();
  ASSERT_EQ(test::run_thrum({"render", folder_ / "patch.yaml", "--seed", std::to_string(take.seed),
                             "--set", "pitch=" + std::to_string(take.inputs.at("pitch")), "-o",
                             folder_ / "take.wav"})
                .status,
            0);
  EXPECT_EQ(read_audio(folder_ / "take.wav").channels, take.audio->channels);

  player_.play_take(player_.takes().front().number);
  EXPECT_EQ(hear(first.size()), first);
}

TEST_F(EditorPlayer, EveryChangeToAOneShotIsHeardOverItsTail) {
  open(kPing);
  const std::vector<std::pair<double, std::function<void()>>> changes{
      {1000, [&] { player_.set("pitch", 1000); }},
      {2000, [&] {
         session_.set_value({"tone", "freq"}, "2 * pitch");
       }}};
  for (const auto& [freq_hz, change] : changes) {
    hear(36000);
    const double tail = test::peak(hear(480));
    ASSERT_GT(tail, 1e-4);
    ASSERT_LT(tail, 0.01);
    change();
    EXPECT_GT(test::amplitude_at(hear(2400), freq_hz, 48000), 0.3);
  }
  player_.set_replays(false);
  hear(96000);
  player_.set("pitch", 300);
  EXPECT_EQ(test::peak(hear(4800)), 0);
}

TEST_F(EditorPlayer, RangesAreDrawnEvenlyAndAreNotMovedInputs) {
  open(kPing);
  player_.vary([&](Controls& next) { next.set_range(input("pitch"), {1600, 400}); });
  EXPECT_TRUE(player_.moved_inputs().empty());
  EXPECT_EQ(player_.ranges().at("pitch"), (RandomRange{400, 1600}));
  int in_lower_octave = 0;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const float drawn = player_.controls().value_in({seed}, input("pitch"));
    ASSERT_TRUE(drawn >= 400 && drawn <= 1600) << drawn;
    in_lower_octave += drawn < 800 ? 1 : 0;
  }
  EXPECT_NEAR(in_lower_octave, 500, 50);

  player_.set("pitch", 1000);
  EXPECT_EQ(player_.ranges().at("pitch"), (RandomRange{800, 3200}));
  session_.set_value({"pitch", "max"}, "2000");
  settle();
  EXPECT_LE(player_.ranges().at("pitch").high, 2000);
}

TEST_F(EditorPlayer, AnInputThatSustainsTheSoundPlaysItLiveUntilStop) {
  open(kPing);
  EXPECT_THAT(player_.sustaining_inputs(), testing::ElementsAre("hum"));
  player_.set("hum", 0.25);
  hear(96000);
  EXPECT_NEAR(test::amplitude_at(hear(4800), 500, 48000), 0.25, 0.01);
  player_.stop();
  player_.set("pitch", 700);
  session_.set_value({"air", "gain"}, "0.02");
  EXPECT_EQ(test::peak(hear(4800)), 0);
  player_.fire();
  hear(96000);
  EXPECT_NEAR(test::amplitude_at(hear(4800), 700, 48000), 0.25, 0.01);
}

TEST_F(EditorPlayer, AHeldKeySoundsUntilItIsReleasedEvenAfterStop) {
  open(
      "thrum: 1\ninputs: {held: {default: 0, min: 0, max: 1, midi: gate}}\noutputs: {out: held / "
      "2}\n");
  for (int round = 0; round < 2; ++round) {
    player_.send_midi(std::array<std::uint8_t, 3>{0x90, 60, 100});
    EXPECT_EQ(hear(4800).back(), 0.5);
    if (round == 0) player_.stop();
    if (round == 1) player_.send_midi(std::array<std::uint8_t, 3>{0x80, 60, 0});
    EXPECT_EQ(hear(4800).back(), 0);
  }
}

TEST_F(EditorPlayer, OldTakesGiveWayButStarredOnesOutlastThePatch) {
  open(kPing);
  session_.set_value({"ring", "decay"}, "10 ms");
  settle();
  player_.set_starred(2, true);
  for (int hit = 0; hit < 30; ++hit) {
    player_.fire();
    settle();
  }
  ASSERT_EQ(player_.takes().size(), 25);
  EXPECT_EQ(player_.takes()[0].number, 2);
  EXPECT_EQ(player_.takes().back().number, 32);
  open(kDrone);
  ASSERT_EQ(player_.takes().size(), 1);
  player_.fire();
  EXPECT_NEAR(test::rms(latest()), 0.25 / std::sqrt(3), 0.01);
}

TEST_F(EditorPlayer, OnADeviceTakesAndRecordingsAreWhatTheSpeakersGot) {
  test::JackServer server;
  silence_device_libraries();
  server.start_for_this_process();
  test::JackRig rig(server);
  player_.open_device({"rig"});
  // On a busy machine the rig may miss a block, so each stretch is looked for by itself.
  const auto share_heard = [&](const Samples& take) {
    const Samples heard = rig.heard();
    int found = 0;
    int stretches = 0;
    for (auto at = take.begin(); take.end() - at > 1024; at += 1024, ++stretches)
      found += std::search(heard.begin(), heard.end(), at, at + 16) != heard.end() ? 1 : 0;
    return 1.0 * found / stretches;
  };

  open(kDrone);
  const Input level = input("level");
  ASSERT_TRUE(rig.hear_more(20000));
  player_.stop();
  ASSERT_EQ(player_.takes().size(), 1);
  EXPECT_EQ(player_.takes()[0].audio->rate, test::JackServer::kRate);
  ASSERT_TRUE(rig.hear_more(4000));
  EXPECT_GT(share_heard(latest()), 0.5);

  player_.vary([&](Controls& next) { next.set_curve(level, {0.2, {0.9, 0.9}}); }, Then::kFire);
  EXPECT_TRUE(until([&] { return rig.latest() > 0.5; }));

  open(kPing);
  ASSERT_TRUE(until([&] { return player_.takes().at(0).playing.expired(); }));
  EXPECT_GT(share_heard(latest()), 0.5);
  player_.close_device();
}

Samples monitored(Samples left, bool guarded = true) {
  Monitor monitor;
  monitor.set_guarded(guarded);
  Samples right = left;
  monitor.process(left.data(), right.data(), left.size());
  return left;
}

TEST(EditorMonitor, TheGuardTurnsDownASuddenLoudToneAndThenLetsGo) {
  for (const double amplitude : {1.0, 1e6}) {
    for (const double freq_hz : {220, 1000, 8000}) {
      Samples sound = test::sine(48000, freq_hz, 48000, amplitude);
      const Samples after = test::sine(5 * 48000, 440, 48000, 0.1);
      sound.insert(sound.end(), after.begin(), after.end());
      const Samples heard = monitored(sound);
      EXPECT_LE(test::peak(heard), 1);
      EXPECT_LT(test::peak(std::span(heard).subspan(2400, 45600)), 0.16) << freq_hz;
      EXPECT_EQ(test::max_difference(std::span(heard).last(4800), std::span(sound).last(4800)), 0);
      EXPECT_EQ(monitored(sound, false), sound);
    }
  }
}

TEST(EditorMonitor, TheGuardLeavesAFullScaleHitAndAModerateToneAlone) {
  for (const auto& [freq_hz, decay_seconds] : {std::pair(55.0, 0.2), {2000, 0.03}}) {
    Samples hit = test::sine(48000, freq_hz, 48000);
    for (std::size_t i = 0; i < hit.size(); ++i) hit[i] *= std::exp(-(i / 48000.0) / decay_seconds);
    EXPECT_EQ(monitored(hit), hit);
  }
  const Samples tone = test::sine(48000, 1000, 48000, 0.5);
  EXPECT_EQ(monitored(tone), tone);
}

}  // namespace
}  // namespace thrum::editor
