// The limiter's ceiling, transparency and smoothness.
#include <gtest/gtest.h>

#include <cmath>

#include "nodes/dsp/effects/limiter_gain.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

Samples limit(const std::string& settings, const Samples& in) {
  return play_node("type: limiter, in: source, " + settings, in.size(), {.audio = {in}});
}

Samples spiky_noise(int frames) {
  Samples samples = white_noise(frames);
  for (float& x : samples) x = 0.01F * x / (1.00001F - std::abs(x));
  return samples;
}

TEST(Limiter, OnlyDelaysWhatIsUnderTheCeiling) {
  const Samples in = white_noise(2000);
  Samples expected(96);
  expected.insert(expected.end(), in.begin(), in.end() - 96);
  EXPECT_EQ(limit("ceiling: 1", in), expected);
  EXPECT_EQ(limit("lookahead: 0", in), in);
}

TEST(Limiter, ReachesItsCeilingAndNeverPassesIt) {
  for (const std::string lookahead : {"0", "0.1 ms", "5 ms"}) {
    EXPECT_EQ(peak(limit("ceiling: 0.5, lookahead: " + lookahead, spiky_noise(20000))), 0.5);
  }
}

TEST(Limiter, TheGainAloneKeepsTheCeiling) {
  const Samples in = spiky_noise(20000);
  for (const int lookahead : {0, 1, 6, 97}) {
    LimiterGain limiter(lookahead, 0);
    const auto allowed = [&](int i) { return i < 0 ? 1 : std::min(1.0, 0.05 / std::abs(in[i])); };
    for (int i = 0; i < 20000; ++i) {
      ASSERT_LE(limiter.next(allowed(i), 0.5), allowed(i - lookahead) + 1e-12);
    }
  }
}

TEST(Limiter, DoesNotDistortALoudLowTone) {
  const Samples out = limit("ceiling: 0.5", sine(24000, 30, 48000, 8));
  const Samples expected = sine(24000 - 96, 30, 48000, 0.5);
  EXPECT_GT(snr_db(std::span(out).last(12000), std::span(expected).last(12000)), 90);
}

TEST(Limiter, LinksItsChannelsDucksSmoothlyAndRecovers) {
  Samples spike(20000);
  spike[1000] = 4;
  const std::vector<Samples> out = play(
      "inputs: {spike: {type: audio}}\n"
      "nodes: {it: {type: limiter, in: 1, left: spike - 1, release: 10 ms}}\n"
      "outputs: {left: it.left, right: it.right}",
      20000, {.audio = {spike}});
  const Samples& gain = out[1];
  EXPECT_EQ(out[0][1096], 1);
  EXPECT_EQ(gain[999], 1);
  EXPECT_EQ(gain[1096], 0.25);
  EXPECT_LT(max_step(std::span(gain).subspan(100)), 0.75 * 2 / 96);
  EXPECT_NEAR(gain[1096 + 960 + 48 + 480], 1 - 0.75 / std::exp(1), 0.002);
  EXPECT_EQ(gain.back(), 1);
}

}  // namespace
}  // namespace thrum::test
