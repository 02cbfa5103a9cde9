// The convolver against the sum that defines it.
#include <gtest/gtest.h>

#include <cmath>

#include "base/audio/audio_reader.h"
#include "tests/support/files.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"
#include "tests/support/realtime.h"

namespace thrum::test {
namespace {

const std::string kNode = "type: convolver, in: source, file: room.wav";
const std::string kStereoPatch = "inputs: {source: {type: audio}}\nnodes: {it: {" + kNode +
                                 "}}\noutputs: {out: it.out, left: it.left, right: it.right}";

Playing through(const std::vector<Samples>& response, const Samples& in, int file_rate = 48000) {
  return {.audio = {in}, .files = {{"room.wav", wav_bytes(response, file_rate)}}};
}

Samples convolve(const Samples& in, const Samples& taps) {
  Samples out(in.size());
  for (std::size_t i = 0; i < in.size(); ++i) {
    for (std::size_t k = 0; in[i] != 0 && k < taps.size() && i + k < out.size(); ++k) {
      out[i + k] += in[i] * taps[k];
    }
  }
  return out;
}

// Clicks at many phases of every partition, then a pause in which the node falls asleep.
Samples clicks() {
  Samples in = white_noise(120000);
  for (int i = 0; i < 120000; ++i) {
    if (i % 997 != 5 || (i > 25000 && i < 80000)) in[i] = 0;
  }
  return in;
}

TEST(Convolver, MatchesThePlainSumAtEveryLength) {
  const Samples in = clicks();
  for (const int taps : {1, 128, 129, 1920, 1921, 16256, 16257, 40000}) {
    const Samples response = white_noise(taps, 2);
    EXPECT_GT(snr_db(play_node(kNode, in.size(), through({response}, in)), convolve(in, response)),
              120)
        << taps;
  }
}

TEST(Convolver, GivesTheSameBitsForAnyBlockSize) {
  Playing how = through({white_noise(30000, 2)}, clicks());
  const Samples expected = play_node(kNode, 120000, how);
  for (const int block : {0, 7, 4096}) {
    how.block = block;
    EXPECT_EQ(max_difference(play_node(kNode, 120000, how), expected), 0);
  }
}

TEST(Convolver, RoutesAStereoResponseAndMixesTheDrySound) {
  const Playing how = through({{0, 1}, {0, 3}}, {1});
  EXPECT_EQ(play(kStereoPatch, 2, how), (std::vector<Samples>{{0, 2}, {0, 1}, {0, 3}}));
  EXPECT_EQ(play_node(kNode + ", gain: 2, dry: 0.5", 2, how, "right"), (Samples{0.5, 6}));
  EXPECT_EQ(play_node(kNode + ", normalize: true", 2, how), (Samples{0, 1}));
}

TEST(Convolver, KeepsItsFrequencyResponseAtOtherRates) {
  for (const int onset : {0, 441}) {
    Samples response(onset);
    response.insert(response.end(), {1, 0.5, -0.25});
    for (const double rate : {8000, 48000, 192000}) {
      Playing how = through({response}, {1}, 44100);
      how.rate = rate;
      const Samples out = play_node(kNode, 8000, how);
      for (double hz = 50; hz < 0.45 * std::min(rate, 44100.0); hz *= 1.7) {
        const auto ratio = spectrum_at(out, hz, rate) / spectrum_at(response, hz, 44100);
        EXPECT_NEAR(decibels(abs(ratio)), 0, 0.1) << onset << ' ' << rate << ' ' << hz;
        if (onset > 0 && rate > 8000) {
          EXPECT_NEAR(arg(ratio), 0, 0.01);
        }
      }
      const auto loudest = std::ranges::max_element(out) - out.begin();
      EXPECT_NEAR(loudest / rate, onset / 44100.0, 8 / std::min(rate, 44100.0));
    }
  }
}

TEST(Convolver, KeepsItsTailThroughALiveEditWithoutAllocating) {
  const Playing how = through({white_noise(40000, 2), white_noise(40000, 3)}, clicks());
  Instance old(compile_patch(kStereoPatch, how));
  Instance edited(compile_patch(kStereoPatch, how));
  play(old, 20001, how);
  {
    const RealtimeCounter counter;
    edited.adopt(old);
    old.process({}, {}, 9000);
    edited.process({}, {}, 9000);
    EXPECT_EQ(counter.allocations() + counter.locks(), 0);
  }
  const std::vector<Samples> tail = play(old, 30000);
  EXPECT_GT(rms(tail[2]), 0.1);
  EXPECT_EQ(play(edited, 30000), tail);
}

TEST(Convolver, PlaysARealHall) {
  THRUM_NEEDS_RECORDINGS();
  const std::string path = recording_path("rooms/hall.wav");
  const Audio hall = read_audio(path);
  const Samples out = play_node("type: convolver, in: source, file: '" + path + "'", hall.frames(),
                                {.rate = hall.rate, .audio = {{1}}}, "right");
  EXPECT_GT(snr_db(out, hall.channels[1]), 120);
}

}  // namespace
}  // namespace thrum::test
