// When an offline render ends, and what reaches its audio inputs.
#include "runtime/offline/render.h"

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "base/audio/audio_writer.h"
#include "graph/node/setup.h"
#include "tests/support/files.h"

namespace thrum {
namespace {

using Samples = std::vector<float>;
using testing::ElementsAre;

constexpr int kRate = 8000;

enum { kTrigger, kPause, kFloor };

struct Age {
  std::int64_t frames = -1;
};

// Clicks at a trigger and again after `pause`, and stays at `floor` from the trigger on.
class Twice final : public SimpleNode<Twice, Age> {
 public:
  explicit Twice(const Setup& setup)
      : pause_seconds_(setup.number(kPause)), floor_(setup.number(kFloor)) {}

  void process(const Ports& io, Block block) noexcept override {
    float* out = io.out().write();
    for (int i = 0; i < block.frames; ++i) {
      if (state_.frames >= 0) ++state_.frames;
      if (io.in(kTrigger)[i] != 0) state_.frames = 0;
      const bool clicks = state_.frames == 0 || state_.frames == pause_seconds_ * kRate;
      out[i] = clicks ? 1 : state_.frames < 0 ? 0 : floor_;
    }
  }

  SteadyValue steady_value(std::span<const SteadyValue> /*in*/) const override { return 0.0F; }
  double gap_seconds() const noexcept override { return pause_seconds_; }

 private:
  double pause_seconds_;
  float floor_;
};

// Never comes to rest.
class Drone final : public SimpleNode<Drone, Age> {
 public:
  explicit Drone(const Setup& /*setup*/) {}
  void process(const Ports& io, Block /*block*/) noexcept override { io.out().set(0.5); }
};

RenderJob performance_of(const std::string& text) {
  static const Registry registry({{"twice",
                                   "",
                                   "",
                                   {{kTrigger, Param::trigger("trigger", "")},
                                    {kPause, Param::number("pause", Unit::kSeconds, 0, {}, "")},
                                    {kFloor, Param::number("floor", Unit::kNone, 0, {}, "")}},
                                   {{"out"}},
                                   "",
                                   create_node<Twice>},
                                  {"drone", "", "", {}, {{"out"}}, "", create_node<Drone>}});
  return {compile_text("thrum: 1\n" + text, "p.yaml", registry, {.rate = kRate})};
}

RenderJob clicks(const std::string& params) {
  return performance_of("inputs: {hit: {type: trigger}}\noutputs: {out: a}\n" +
                        ("nodes: {a: {type: twice, trigger: hit, " + params) + "}}");
}

std::vector<Samples> collect(const RenderJob& job) {
  std::vector<Samples> out(job.program->outputs.size());
  const Rendered result = render(job, 0, [&](auto channels, int frames) {
    for (std::size_t c = 0; c < out.size(); ++c) {
      out[c].insert(out[c].end(), channels[c], channels[c] + frames);
    }
  });
  EXPECT_EQ(result.frames, out[0].size());
  return out;
}

std::vector<std::size_t> loud_frames(const Samples& samples) {
  std::vector<std::size_t> frames;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (samples[i] > 0.9) frames.push_back(i);
  }
  return frames;
}

TEST(Render, EndsOnTheLastAudibleFrameForAnyBlock) {
  RenderJob job = clicks("pause: 1.5, floor: 1e-6");
  job.score = Score{{{100, 0}, {20011, 0}}};
  for (const int block : {1, 64, 441, 4096, 65536}) {
    job.block_frames = block;
    const Samples out = collect(job)[0];
    EXPECT_THAT(loud_frames(out), ElementsAre(100, 12100, 20011, 32011)) << block;
    EXPECT_EQ(out.size(), 32012) << block;
    EXPECT_EQ(out[30000], 1e-6F) << block;
  }
}

TEST(Render, KeepsAPauseTooLongToHoldInMemory) {
  const Samples out = collect(clicks("pause: 140, floor: 1e-6"))[0];
  EXPECT_THAT(loud_frames(out), ElementsAre(0, 140 * kRate));
  EXPECT_EQ(out.size(), 140 * kRate + 1);
  EXPECT_EQ(std::ranges::count(out, 1e-6F), out.size() - 2);
}

TEST(Render, CutsOffASoundThatNeverFades) {
  const Rendered result = render(clicks("floor: 0.5"), 0, {});
  EXPECT_TRUE(result.cut_off);
  EXPECT_NEAR(result.frames, kMaxTailSeconds * kRate, 1);
}

TEST(Render, AnEmptyScoreGivesOneSilentFrame) {
  RenderJob job = clicks("pause: 1");
  job.score = Score{};
  EXPECT_THAT(collect(job)[0], ElementsAre(0));
}

TEST(Render, EndlessnessIsJudgedAfterTheScore) {
  RenderJob job = performance_of(
      "inputs: {level: {default: 1}}\nnodes: {a: {type: drone}}\noutputs: {out: a * level}");
  EXPECT_EQ(render(job, 0, {}).frames, 10 * kRate);
  job.score = Score{{{12 * kRate, 0, 0.5}}};
  EXPECT_EQ(render(job, 0, {}).frames, 12 * kRate + 1);
  job.score = Score{{{kRate, 0, 0}}};
  EXPECT_EQ(render(job, 0, {}).frames, kRate + 1);
}

TEST(Render, ADurationOverridesThePatchs) {
  RenderJob job = performance_of("duration: 2 s\nnodes: {a: {type: drone}}\noutputs: {out: a}");
  EXPECT_EQ(collect(job)[0].size(), 2 * kRate);
  job.duration_seconds = 0.25;
  EXPECT_EQ(collect(job)[0].size(), kRate / 4);
}

TEST(Render, ProgressCanCancel) {
  RenderJob job = clicks("pause: 1");
  job.duration_seconds = 100;
  double seconds = 0;
  const auto cancel_halfway = [&](const RenderProgress& state) {
    seconds = state.seconds;
    if (state.fraction >= 0.5) throw Error("cancelled");
  };
  EXPECT_THROW(render(job, 0, {}, cancel_halfway), Error);
  EXPECT_NEAR(seconds, 50, 1);
}

std::vector<Samples> through_two_inputs(const Audio& audio) {
  const test::TempFolder folder;
  StagedFile file(folder / "in.wav");
  write_audio(file, audio);
  file.commit();
  RenderJob job =
      performance_of("inputs: {a: {type: audio}, b: {type: audio}}\noutputs: {l: a, r: b}");
  job.input = feed_from_file(file.path(), *job.program);
  return collect(job);
}

TEST(Render, InputChannelsAreRepeatedOrAveraged) {
  EXPECT_THAT(through_two_inputs({kRate, {{1, 0}}}), ElementsAre(Samples{1, 0}, Samples{1, 0}));
  EXPECT_THAT(through_two_inputs({kRate, {{1}, {2}}}), ElementsAre(Samples{1}, Samples{2}));
  EXPECT_THAT(through_two_inputs({kRate, {{1}, {5}, {3}}}), ElementsAre(Samples{2}, Samples{5}));
}

TEST(Render, InputIsResampledWithNoDelayAndToItsEnd) {
  const auto tone = [](int frame, double rate) {
    return std::sin(2 * std::numbers::pi * 440 * frame / rate);
  };
  for (const int rate : {1500, 44100}) {
    Audio audio{1.0 * rate, {Samples(3 * rate), Samples(3 * rate)}};
    for (int i = 0; i < 3 * rate; ++i) audio.channels[1][i] = tone(i, rate);
    const Samples out = through_two_inputs(audio)[1];
    ASSERT_EQ(out.size(), 3 * kRate);
    for (int i = 600; i < 3 * kRate - 600; ++i) ASSERT_NEAR(out[i], tone(i, kRate), 2e-3) << i;
  }
}

}  // namespace
}  // namespace thrum
