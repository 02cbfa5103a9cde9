// `thrum train noiseband` as people run it, on tiny models.
#include "tests/support/command.h"

#include <gmock/gmock.h>

#include <cmath>
#include <csignal>
#include <thread>

#include "base/audio/audio_reader.h"
#include "base/files/files.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using testing::HasSubstr;
using Words = std::vector<std::string>;

constexpr int kRate = 44100;

// A second of hiss, 30 dB louder from 0.3 to 0.6 s.
std::vector<float> burst() {
  std::vector<float> x = white_noise(kRate);
  for (int i = 0; i < kRate; ++i) x[i] *= i >= 0.3 * kRate && i < 0.6 * kRate ? 0.3F : 0.0095F;
  return x;
}

double level_db(const std::vector<float>& x, double from, double to) {
  return decibels(rms(std::span(x).subspan(from * kRate, (to - from) * kRate)));
}

class Train : public testing::Test {
 protected:
  Train() { folder_.write("burst.wav", wav_bytes({burst()}, kRate)); }

  static Words command(const Words& more) {
    Words words{thrum_path(), "train", "noiseband", "burst.wav", "--width",   "16",
                "--bands",    "64",    "--chunk",   "4096",      "--threads", "1"};
    words.insert(words.end(), more.begin(), more.end());
    return words;
  }

  Outcome train(const Words& more) const { return Process(command(more), {folder_.path()}).wait(); }

  std::vector<float> render(const std::string& patch, const Words& more = {}) const {
    Words words{"render", patch, "-o", "out.wav", "--rate", "44100", "--duration", "1"};
    words.insert(words.end(), more.begin(), more.end());
    const Outcome outcome = run_thrum(words, {folder_.path()});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return read_audio(folder_ / "out.wav").mono();
  }

  // Starts a run that would take long, and signals it once it has written its patch.
  Outcome signalled(int signal, const Words& more) const {
    Process process(command(more), {folder_.path()});
    for (int i = 0; i < 12000 && !std::filesystem::exists(folder_ / "burst.yaml"); ++i) {
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    process.signal(signal);
    return process.wait();
  }

  static void expect_burst(const std::vector<float>& x, double tolerance_db) {
    for (const auto& [from, to] : {std::pair{0.0, 0.29}, {0.305, 0.595}, {0.62, 1.0}}) {
      EXPECT_NEAR(level_db(x, from, to), level_db(burst(), from, to), tolerance_db) << from;
    }
  }

  TempFolder folder_;
};

TEST_F(Train, WritesPatchesThatPlayReplayAndFollow) {
  const Outcome outcome =
      train({"--raw", "--steps", "60", "--controls", "loudness", "--credit", "a: b"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(read_file(folder_ / "burst.yaml"), HasSubstr("credit: \"a: b\""));
  const std::vector<float> replayed = render("burst.resynth.yaml");
  expect_burst(replayed, 2);
  EXPECT_GT(level_db(replayed, 0.301, 0.304) - level_db(replayed, 0.294, 0.297), 15);
  expect_burst(render("burst.follow.yaml", {"--input", "burst.wav"}), 3);
  EXPECT_GT(level_db(render("burst.yaml", {"--set", "loudness=0.95"}), 0, 1),
            level_db(render("burst.yaml", {"--set", "loudness=0.2"}), 0, 1) + 15);
}

TEST_F(Train, TrainsTheFirBaselineOnAUsersCurve) {
  folder_.write("c.csv", "time,net\n0.299,5\n0.3,9\n0.6,9\n0.601,5\n");
  const Outcome outcome =
      train({"--raw", "--steps", "60", "--synth", "fir", "--taps", "256", "--controls", "c.csv"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  expect_burst(render("burst.resynth.yaml"), 2);
  EXPECT_NEAR(level_db(render("burst.yaml", {"--set", "net=1"}), 0.05, 0.25),
              level_db(burst(), 0.3, 0.6), 3);
  EXPECT_GT(peak(render("burst.follow.yaml")), 0);
  const std::vector<float> drawn = render("burst.curves.yaml");
  EXPECT_NEAR(level_db(drawn, 0.35, 0.55) - level_db(drawn, 0.7, 1), 30, 3);
}

TEST_F(Train, LeavesOutTheHissAroundAnEvent) {
  const Outcome outcome = train({"--steps", "60", "--controls", "loudness"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("--raw keeps it"));
  const std::vector<float> replayed = render("burst.resynth.yaml");
  EXPECT_NEAR(level_db(replayed, 0.305, 0.595), level_db(burst(), 0.305, 0.595), 2);
  EXPECT_LT(level_db(replayed, 0.62, 1), level_db(burst(), 0.62, 1) - 6);
}

// On a steady rumble, since the paper's loss leaps about when a small batch may be a quiet one.
TEST_F(Train, ThePaperPresetLearnsFromScratch) {
  std::vector<float> rumble = white_noise(kRate);
  for (int i = 1; i < kRate; ++i) rumble[i] = 0.98F * rumble[i - 1] + 0.02F * rumble[i];
  folder_.write("burst.wav", wav_bytes({rumble}, kRate));
  const auto loss = [&](const std::string& steps) {
    const Outcome outcome = train({"--preset", "paper", "--batch", "2", "--steps", steps});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return std::stod(outcome.err.substr(outcome.err.rfind(", loss ") + 7));
  };
  EXPECT_LT(loss("100"), 0.8 * loss("4"));
}

TEST_F(Train, AKilledRunResumesToTheSameModel) {
  ASSERT_EQ(train({"--steps", "90", "-o", "whole.yaml"}).status, 0);
  EXPECT_EQ(signalled(SIGKILL, {"--steps", "90", "--checkpoint-every", "0"}).status, 128 + SIGKILL);
  EXPECT_THAT(train({"--resume", "--width", "32"}).err, HasSubstr("with width 16, not 32"));
  EXPECT_THAT(train({"--resume"}).err, HasSubstr("resuming after step"));
  EXPECT_TRUE(read_file(folder_ / "burst.safetensors") == read_file(folder_ / "whole.safetensors"));
}

TEST_F(Train, CtrlCLeavesAUsablePatch) {
  const Outcome outcome = signalled(SIGINT, {"--minutes", "60", "--checkpoint-every", "0.1"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("add --resume to go on"));
  EXPECT_GT(peak(render("burst.yaml")), 0.01);
}

TEST_F(Train, NamesBadInput) {
  folder_.write("silent.wav", wav_bytes({std::vector<float>(kRate)}, kRate));
  const std::vector<std::tuple<Words, int, std::string>> cases{
      {{"--bands", "100"}, 2, "100 is not a power of two"},
      {{"--controls", "loudnes"}, 1, "did you mean 'loudness'?"},
      {{"--controls", "loudness,loudness"}, 1, "two controls are named 'loudness'"},
      {{"--controls", "none.csv"}, 1, "none.csv"},
      {{"silent.wav"}, 1, "'silent.wav' is silent"},
      {{"-o", "burst.wav"}, 1, "training reads it"}};
  for (const auto& [words, status, message] : cases) {
    const Outcome outcome = train(words);
    EXPECT_EQ(outcome.status, status) << message;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
}

}  // namespace
}  // namespace thrum::test
