// Nodes that sleep between sounds, while their parameters move: what their examples do not reach.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

constexpr int kFrames = 30000;

// Two bursts, with time between them to fall asleep. The knob moves before, during and between.
Playing bursts() {
  Samples in = white_noise(kFrames);
  std::fill_n(in.begin(), 77, 0);
  std::fill(in.begin() + 2000, in.begin() + 25013, 0);
  Playing how{.audio = {in}, .files = {{"a.wav", wav_bytes({white_noise(3000, 2)}, 44100)}}};
  for (int frame = 50; frame < kFrames; frame += 701) {
    how.cues.push_back({frame, "knob", std::abs(std::sin(1.0F * frame))});
    if (frame < 4000 || frame > 25000) how.cues.push_back({frame + frame % 3, "hit"});
  }
  return how;
}

class Sleeper : public testing::TestWithParam<const char*> {};

TEST_P(Sleeper, SleepsAndWakesAlikeAtAnyBlockSize) {
  Playing how = bursts();
  const Samples expected = play_node(GetParam(), kFrames, how);
  EXPECT_EQ(peak(std::span(expected).subspan(24000, 1000)), 0);
  EXPECT_GT(peak(std::span(expected).subspan(25000)), 0.01);
  for (const int block : {0, 1, 4096}) {
    how.block = block;
    EXPECT_EQ(max_difference(play_node(GetParam(), kFrames, how), expected), 0) << block;
  }
}

INSTANTIATE_TEST_SUITE_P(
    SleepTracker, Sleeper,
    testing::Values(
        "type: shelf, in: source, freq: 200 + 5000 * knob, gain: 0.1 + knob",
        "type: filterbank, in: source, low: 500, gains: [knob, 1, source, 1 - knob]",
        "type: comb, in: source, freq: 300 + 9000 * knob, decay: 0.02, damping: knob",
        "type: delay, in: source, time: knob / 1000, max_time: 0.01, feedback: knob / 2, "
        "damping: knob, mix: knob",
        "type: waveshaper, in: source, drive: 9 * knob, bias: knob, mix: knob",
        "type: limiter, in: source, ceiling: 0.1 + knob, release: 0.001 + knob / 100",
        "type: convolver, in: source, file: a.wav, gain: knob, dry: knob",
        "type: reverb, in: source, decay: 0.05, size: 0.1, damping: knob, mix: knob",
        "type: sample_player, file: a.wav, trigger: hit, voices: 2, rate: 0.5 + 4 * knob, "
        "gain: knob, start: knob / 100, rate_spread: 0.1",
        "type: sample_player, file: a.wav, trigger: hit, loop: true, loop_end: 5 ms, stop: hit, "
        "release: 0.03, rate: 1 + knob, gain: abs(source)"));

}  // namespace
}  // namespace thrum::test
