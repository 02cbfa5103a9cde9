// Training together, over Gloo on the loopback interface.
#include "analysis/train/torch/aten.h"
// The rest must follow it.
#include <arpa/inet.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <thread>

#include "analysis/train/loop.h"
#include "analysis/train/torch/gloo_group.h"
#include "analysis/train/torch/parameters.h"
#include "base/error.h"
#include "base/files/files.h"
#include "tests/support/command.h"
#include "tests/support/measure.h"

namespace thrum::train {
namespace {

using test::Outcome;
using test::Process;
using testing::HasSubstr;
using Words = std::vector<std::string>;

constexpr const char* kLoopback = "127.0.0.1";

// A port that the system picks, and keeps from others while this lives. It does not listen, so
// rank 0 may.
class Port {
 public:
  Port() {
    const int on = 1;
    setsockopt(handle_, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    address_.sin_family = AF_INET;
    address_.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    socklen_t size = sizeof address_;
    EXPECT_EQ(bind(handle_, reinterpret_cast<sockaddr*>(&address_), size), 0);
    getsockname(handle_, reinterpret_cast<sockaddr*>(&address_), &size);
  }
  Port(const Port&) = delete;
  Port& operator=(const Port&) = delete;
  ~Port() { close(handle_); }

  int number() const { return ntohs(address_.sin_port); }
  void occupy() const { listen(handle_, 1); }

 private:
  int handle_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  sockaddr_in address_{};
};

// Runs work(rank) on a thread for each, and returns the message of its Error, or "".
Words on_threads(int count, const std::function<void(int)>& work) {
  Words causes(count);
  std::vector<std::jthread> threads;
  threads.reserve(count);
  for (int i = 0; i < count; ++i) {
    threads.emplace_back([&, i] {
      try {
        work(i);
      } catch (const Error& error) {
        causes[i] = error.what();
      }
    });
  }
  threads.clear();
  return causes;
}

// One weight, whose gradient is the step's first draw.
struct Walker final : Trainer {
  explicit Walker(float first) { parameters.add("w", to_torch({{1}, {first}}, at::kCPU)); }

  Budget default_budget() const override { return {.minutes = 0.1}; }
  std::vector<std::string> loss_names() const override { return {"loss"}; }
  std::map<std::string, std::string> settings() const override { return {}; }
  void start() override {}
  void restore(const TensorFile& file) override { parameters.restore(file); }
  FitResult result() const override { return {"patch", {}, {}}; }

  TensorFile save() const override {
    TensorFile file;
    parameters.save(file);
    return file;
  }

  std::vector<double> step(Step step) override {
    progress.push_back(step.progress);
    draws.push_back(static_cast<float>(step.random.bipolar()));
    descend(draws.back());
    return {1};
  }

  void descend(float gradient) {
    parameters["w"].mutable_grad() = to_torch({{1}, {gradient}}, at::kCPU);
    parameters.update(0.1);
  }

  float weight() const { return from_torch(parameters["w"]).values[0]; }

  Parameters parameters{{}};
  std::vector<float> draws;
  std::vector<double> progress;
};

TEST(ProcessGroup, StepsByTheMeanGradientFromTheFirstRanksWeightsAndClock) {
  const Port port;
  const std::array<test::TempFolder, 3> folders;
  std::array walkers{Walker(1), Walker(2), Walker(3)};
  const Words causes = on_threads(3, [&](int rank) {
    const auto process_group = join_process_group({rank, 3, kLoopback, port.number()}, 60);
    Walker& walker = walkers[rank];
    run_training(walker, {.patch_path = folders[rank] / "p.yaml"}, {},
                 {.seconds = [&] { return (1.0 + rank) * walker.draws.size(); }},
                 process_group.get());
  });
  ASSERT_EQ(causes, Words(3));

  Walker alone(1);
  for (int step = 0; step < 6; ++step) {
    alone.descend(
        (walkers[0].draws.at(step) + walkers[1].draws.at(step) + walkers[2].draws.at(step)) / 3);
  }
  EXPECT_NEAR(walkers[0].weight(), alone.weight(), 1e-5);
  for (int rank = 1; rank < 3; ++rank) {
    EXPECT_EQ(walkers[rank].weight(), walkers[0].weight());
    EXPECT_EQ(walkers[rank].progress, walkers[0].progress);
    EXPECT_NE(walkers[rank].draws, walkers[rank - 1].draws);
    EXPECT_TRUE(std::filesystem::is_empty(folders[rank].path()));
  }
  EXPECT_EQ(read_file(folders[0] / "p.yaml"), "patch");
}

TEST(ProcessGroup, SaysWhyItCannotStart) {
  const auto causes_for = [](std::vector<std::pair<int, int>> members, double patience) {
    const Port port;
    return on_threads(static_cast<int>(members.size()), [&](int i) {
      join_process_group({members[i].first, members[i].second, kLoopback, port.number()}, patience);
    });
  };
  EXPECT_EQ(causes_for({{0, 2}, {1, 3}}, 60),
            Words(2, "rank 1 has WORLD_SIZE 3, but rank 0 has 2"));
  EXPECT_EQ(causes_for({{0, 3}, {1, 3}, {1, 3}}, 60), Words(3, "two processes have RANK 1"));
  EXPECT_THAT(causes_for({{0, 3}}, 0.1)[0], HasSubstr("ranks 1, 2 did not join on port"));
  EXPECT_THAT(causes_for({{1, 2}}, 0.1)[0], HasSubstr("cannot reach rank 0 on port"));
  const Port taken;
  taken.occupy();
  EXPECT_THAT(on_threads(1,
                         [&](int) {
                           join_process_group({0, 2, kLoopback, taken.number()}, 60);
                         })[0],
              HasSubstr("Address already in use"));
}

class TwoProcesses : public testing::Test {
 protected:
  TwoProcesses() {
    for (const test::TempFolder& folder : folders_) {
      folder.write("hiss.wav", test::wav_bytes({test::white_noise(30000)}, 44100));
    }
  }

  Process start(int rank, const Words& more, const Words& environment = {}) const {
    Words words{test::thrum_path(), "train", "noiseband", "hiss.wav", "--width",   "16",
                "--bands",          "64",    "--chunk",   "4096",     "--threads", "1"};
    words.insert(words.end(), more.begin(), more.end());
    const Words usual{"RANK=" + std::to_string(rank), "WORLD_SIZE=2",
                      std::string("MASTER_ADDR=") + kLoopback,
                      "MASTER_PORT=" + std::to_string(port_.number())};
    return Process(words, {folders_[rank].path(), environment.empty() ? usual : environment});
  }

  std::array<Outcome, 2> run(const Words& first, const Words& second) const {
    Process zero = start(0, first);
    Process one = start(1, second);
    return {zero.wait(), one.wait()};
  }

  // Signals rank 1 once training is under way.
  std::array<Outcome, 2> interrupt(int signal) const {
    Process zero = start(0, {"--checkpoint-every", "0"});
    Process one = start(1, {});
    for (int i = 0; i < 12000 && !std::filesystem::exists(folders_[0] / "hiss.yaml"); ++i) {
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    one.signal(signal);
    return {zero.wait(), one.wait()};
  }

  Port port_;
  std::array<test::TempFolder, 2> folders_;
};

TEST_F(TwoProcesses, TrainAndResumeWithOnlyTheFirstWriting) {
  for (const Outcome& outcome : run({"--steps", "5"}, {"--steps", "500"})) {
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, HasSubstr("trained 5 steps"));
  }
  const auto resumed = run({"--steps", "8", "--resume"}, {});
  EXPECT_THAT(resumed[0].err, HasSubstr("resuming after step 5"));
  EXPECT_THAT(resumed[1].err, HasSubstr("trained 8 steps"));
  EXPECT_EQ(test::run_thrum({"check", folders_[0] / "hiss.yaml"}).status, 0);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folders_[1].path()), {}), 1);
}

TEST_F(TwoProcesses, BothStopWhenOneIsAskedTo) {
  for (const Outcome& outcome : interrupt(SIGTERM)) {
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, HasSubstr("add --resume to go on"));
  }
}

TEST_F(TwoProcesses, OneThatIsLeftSaysSoAndKeepsItsCheckpoint) {
  const Outcome left = interrupt(SIGKILL)[0];
  EXPECT_EQ(left.status, 1);
  EXPECT_THAT(left.err, HasSubstr("lost touch with another rank"));
  EXPECT_TRUE(std::filesystem::exists(folders_[0] / "hiss.checkpoint.safetensors"));
}

TEST_F(TwoProcesses, RefuseSettingsThatDiffer) {
  for (const Outcome& outcome : run({}, {"--seed", "3"})) {
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr("rank 1 trains with seed 3, but rank 0 with 0"));
  }
  EXPECT_THAT(start(0, {}, {"RANK=2", "WORLD_SIZE=2"}).wait().err,
              HasSubstr("RANK must be a whole number from 0 to 1, not '2'"));
  EXPECT_THAT(start(0, {}, {"RANK=1", "WORLD_SIZE=2", "MASTER_ADDR="}).wait().err,
              HasSubstr("MASTER_ADDR is not set"));
}

}  // namespace
}  // namespace thrum::train
