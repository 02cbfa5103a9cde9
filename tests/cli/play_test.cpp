// `thrum play` itself, on a JACK server.
#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "tests/support/example_files.h"
#include "tests/support/jack_rig.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

constexpr int kRate = JackServer::kRate;
constexpr int kFade = kRate / 50;
constexpr const char* kHum = "nodes: {a: {type: oscillator, freq: 100}}\noutputs: {out: a / 2}\n";

std::string shot(const std::string& gain) {
  return "inputs: {hit: {type: trigger}, level: {default: 1, min: 0, max: 1}}\n"
         "nodes: {e: {type: envelope, trigger: hit, attack: 0, decay: 20 ms}}\n"
         "outputs: {out: e * level * " +
         gain + "}\n";
}

// The heights of the sudden rises.
Samples onsets(const Samples& x) {
  Samples heights;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (x[i] > (i > 0 ? x[i - 1] : 0) + 0.05) heights.push_back(x[i]);
  }
  return heights;
}

class Play : public testing::Test {
 protected:
  // As most editors do it.
  void save(const std::string& text, const std::string& name = "patch.yaml") const {
    std::filesystem::rename(folder_.write("saving", "thrum: 1\n" + text), folder_ / name);
  }

  std::vector<std::string> command(const std::vector<std::string>& flags) const {
    std::vector<std::string> words{thrum_path(), "play", folder_ / "patch.yaml"};
    words.insert(words.end(), flags.begin(), flags.end());
    return words;
  }

  static bool exited(const Process& player) {
    siginfo_t info{};
    return waitid(P_PID, player.id(), &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid != 0;
  }

  static testing::AssertionResult says(const Process& player, const std::string& text) {
    const auto said = [&] { return player.err().find(text) != std::string::npos; };
    eventually([&] { return said() || exited(player); });
    return testing::AssertionResult(said()) << player.err();
  }

  static Outcome finish(Process& player) {
    if (!eventually([&] { return exited(player); })) player.signal(SIGKILL);
    return player.wait();
  }

  Outcome run(const std::vector<std::string>& flags) const {
    Process player(command(flags), server_.launch());
    return finish(player);
  }

  void expect_refusal(const std::vector<std::string>& flags, const std::string& cause) const {
    const Outcome outcome = run(flags);
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr(cause));
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
  }

  TempFolder folder_;
  JackServer server_;
};

TEST_F(Play, SaysSoWhenThereIsNoDevice) {
  save(kHum);
  expect_refusal({}, "no audio device");
  const Outcome list = run({"--list"});
  EXPECT_EQ(list.out, "Audio devices: none\nMIDI ports: none\n");
  EXPECT_EQ(list.err, "");
}

TEST_F(Play, ExitsWhenTheServerQuitsOrIsKilled) {
  save(kHum);
  for (const int signal : {SIGKILL, SIGTERM}) {
    server_.start();
    Process player(command({}), server_.launch());
    ASSERT_TRUE(says(player, "playing"));
    server_.stop(signal);
    const Outcome outcome = finish(player);
    EXPECT_EQ(outcome.status, 1);
    EXPECT_EQ(outcome.err.substr(outcome.err.find('\n') + 1),
              "thrum: audio device 'system' has gone away\n");
  }
}

TEST_F(Play, GoesOnWhenTheServerComesBack) {
  save(kHum);
  server_.start();
  Process player(command({}), server_.launch());
  ASSERT_TRUE(says(player, "playing"));
  server_.stop(SIGTERM);
  ASSERT_TRUE(says(player, "has gone away"));
  server_.start();
  EXPECT_TRUE(says(player, "is back"));
}

class PlayOnRig : public Play {
 protected:
  const JackServer& started() {
    server_.start();
    return server_;
  }

  Process start(std::vector<std::string> flags) const {
    flags.insert(flags.end(), {"--device", "rig"});
    return Process(command(flags), server_.launch());
  }

  bool reaches(float level) const {
    return eventually([&] { return rig_.latest() == level; });
  }

  bool has_onsets(std::size_t count) const {
    return eventually([&] { return onsets(rig_.heard()).size() >= count; });
  }

  JackRig rig_{started()};
};

TEST_F(PlayOnRig, GoesOnAfterTheBufferSizeChanges) {
  save("inputs: {level: {default: 0.25}}\noutputs: {out: level}\n");
  Process player = start({});
  ASSERT_TRUE(reaches(0.25));
  ASSERT_EQ(Process({"jack_bufsize", "1024"}, server_.launch()).wait().status, 0);
  ASSERT_TRUE(rig_.hear_more(kRate / 2));
  EXPECT_TRUE(reaches(0.25));
}

TEST_F(PlayOnRig, ListsWhatExistsAndRefusesWhatDoesNot) {
  save(kHum);
  EXPECT_THAT(run({"--list"}).out, AllOf(HasSubstr("  rig  (jack, 2 out, 1 in, 44100 Hz)\n"),
                                         HasSubstr("  rig:keys\n")));
  expect_refusal({"--device", "tuba"},
                 "no audio device is called 'tuba'; choose 'system' or 'rig'");
  expect_refusal({"--midi", "tuba"}, "no MIDI port is called 'tuba'; choose 'rig:keys'");
  expect_refusal({"--rate", "96000"}, "it plays at 44100 Hz, not at 96000 Hz");
  save("outputs: {out: nothing}");
  expect_refusal({}, "patch.yaml:2:");
}

TEST_F(PlayOnRig, AOneShotSoundsAsRenderedOnBothSpeakersAndEnds) {
  const std::string patch =
      "inputs: {hit: {type: trigger}}\n"
      "nodes: {n: {type: noise}, e: {type: envelope, trigger: hit, attack: 0, decay: 0.2}}\n"
      "outputs: {out: n * e / 4}\n";
  save(patch);
  const Outcome outcome = run({"--device", "rig", "--seed", "7", "--set", "hit=0.5"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  const Samples heard = rig_.heard();
  ASSERT_GT(heard.size(), kRate * 0.3);
  const Playing how{.rate = kRate, .seed = 7, .cues = {{0, "hit", 0.5}}};
  const Samples rendered = play(patch, heard.size(), how)[0];
  EXPECT_EQ(max_difference(std::span(heard).first(kRate / 4), std::span(rendered).first(kRate / 4)),
            0);
  EXPECT_LT(max_difference(heard, rendered), 1e-5);
  Samples right = rig_.heard(1);
  right.resize(heard.size());
  EXPECT_EQ(max_difference(right, heard), 0);
}

TEST_F(PlayOnRig, PlaysAScoreToItsEnd) {
  save(shot("1"));
  const std::string score =
      folder_.write("score.csv", "time,input,value\n0,hit,0.5\n0.4,hit,0.25\n");
  EXPECT_EQ(run({"--device", "rig", "--score", score}).status, 0);
  EXPECT_THAT(onsets(rig_.heard()), testing::ElementsAre(0.5, 0.25));
  EXPECT_EQ(rig_.heard().at(kRate * 2 / 5), 0.25);
}

TEST_F(PlayOnRig, SaysWhenTriggersOutrunAGenerator) {
  folder_.write("model", example_file("generator.safetensors"));
  save(
      "inputs: {hit: {type: trigger}}\n"
      "nodes: {takes: {type: neural_generator, model: model, trigger: hit, gain: 0.01}}\n"
      "outputs: {out: takes}\n");
  EXPECT_THAT(run({"--device", "rig"}).err, testing::Not(HasSubstr("reused")));
  EXPECT_GT(peak(rig_.heard()), 0);
  std::string burst;
  for (int i = 0; i < 50; ++i) burst += std::to_string(i * 3e-5) + ",hit,1\n";
  EXPECT_THAT(run({"--device", "rig", "--score", folder_.write("burst.csv", burst)}).err,
              HasSubstr("triggers outran a generator, and reused a take"));
}

TEST_F(PlayOnRig, PassesTheInputClampsAndStopsOnTime) {
  save("inputs: {mic: {type: audio}}\noutputs: {left: 3, right: 2 * mic}\n");
  const Outcome outcome = run({"--device", "rig", "--duration", "0.2"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("9.5 dB over full scale"));
  const Samples left = rig_.heard();
  EXPECT_EQ(peak(left), 1);
  EXPECT_EQ(std::ranges::count_if(left, [](float x) { return x > 0; }), kRate / 5 + kFade);
  EXPECT_EQ(rig_.heard(1).at(kRate / 5), 2 * JackRig::kMicrophone) << outcome.err;
}

TEST_F(PlayOnRig, EditsAndCtrlCLeaveNoDiscontinuity) {
  save(kHum);
  Process player = start({"--watch"});
  ASSERT_TRUE(rig_.hear_more(2000));
  save("nodes: {a: {type: oscillator, freq: 60}}\noutputs: {out: a / -2}\n");
  ASSERT_TRUE(says(player, "reloaded"));
  save("nodes: {sub: {type: patch, file: sub.yaml}}\noutputs: {out: sub}\n");
  ASSERT_TRUE(says(player, "the last good version plays on"));
  ASSERT_TRUE(rig_.hear_more(kRate / 4));
  const Samples so_far = rig_.heard();
  EXPECT_NEAR(amplitude_at(std::span(so_far).last(kRate / 5), 60, kRate), 0.5, 0.01);
  save("outputs: {out: 0.25}\n", "sub.yaml");
  ASSERT_TRUE(reaches(0.25));
  folder_.write("sub.yaml", "thrum: 1\noutputs: {out: -0.5}\n");
  ASSERT_TRUE(reaches(-0.5));
  player.signal(SIGINT);
  EXPECT_EQ(finish(player).status, 0);
  EXPECT_TRUE(reaches(0));
  // The steepest step of the 100 Hz tone, and that of a fade across the whole swing.
  EXPECT_LT(max_step(rig_.heard()), 0.0072 + 1.0 / kFade);
}

TEST_F(PlayOnRig, SavingAndTypingReplayAOneShot) {
  const std::string typing = folder_ / "typing";
  ASSERT_EQ(mkfifo(typing.c_str(), 0600), 0);
  const int keys = open(typing.c_str(), O_RDWR | O_CLOEXEC);
  const auto type = [&](const std::string& text) {
    EXPECT_EQ(write(keys, text.data(), text.size()), text.size());
  };
  save(shot("1"));
  std::vector<std::string> words = command({"--watch", "--device", "rig"});
  words.insert(words.begin(), {"sh", "-c", R"(exec "$@" < "$0")", typing});
  Process player(words, server_.launch());
  ASSERT_TRUE(rig_.hear_more(kRate / 2));
  save(shot("0.5"));
  ASSERT_TRUE(has_onsets(2));
  type("level = 50%\r\nlevl=1\n");
  ASSERT_TRUE(says(player, "did you mean 'level'?"));
  ASSERT_TRUE(rig_.hear_more(kRate / 10));
  type("\n");
  ASSERT_TRUE(has_onsets(3));
  EXPECT_THAT(onsets(rig_.heard()), testing::ElementsAre(1, 0.5, 0.25));
  close(keys);
  player.signal(SIGTERM);
  EXPECT_EQ(finish(player).status, 0);
}

TEST_F(PlayOnRig, FollowsMidiUntilThePortGoes) {
  save(
      "inputs: {hit: {type: trigger}, level: {default: 1, min: 0, max: 1, cc: 7}}\n"
      "nodes: {e: {type: envelope, trigger: hit, sustain: 1}}\noutputs: {out: e * level}\n");
  Process player = start({"--midi", "keys"});
  ASSERT_TRUE(reaches(1));
  ASSERT_TRUE(rig_.send_midi(0x90, 60, 64));
  ASSERT_TRUE(eventually([&] { return std::abs(rig_.latest() - 64.0 / 127) < 1e-6; }));
  ASSERT_TRUE(rig_.send_midi(0xB0, 7, 0));
  ASSERT_TRUE(reaches(0));
  rig_.unplug_keys();
  const Outcome outcome = finish(player);
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, testing::EndsWith("thrum: MIDI port 'rig:keys' has gone away\n"));
}

}  // namespace
}  // namespace thrum::test
