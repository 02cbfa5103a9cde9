// Cutting recordings into events, and gathering takes.
#include "analysis/recordings/events.h"

#include <gmock/gmock.h>

#include <cmath>

#include "analysis/recordings/takes.h"
#include "base/audio/audio_reader.h"
#include "base/error.h"
#include "tests/support/files.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using testing::Contains;
using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;
using testing::SizeIs;
using Times = std::vector<double>;

// Knocks whose level falls 60 dB in `ring_seconds`, over noise at -80 dB.
Recording knocks(const Times& times, double ring_seconds = 0.15, double rate = 48000) {
  const int frames = static_cast<int>((times.back() + 0.6) * rate);
  const std::vector<float> noise = white_noise(frames);
  std::vector<float> x(frames);
  for (int n = 0; n < frames; ++n) {
    x[n] = 1e-4F * noise[n];
    for (const double time : times) {
      const double t = n / rate - time;
      if (t < 0) continue;
      x[n] += 0.3 * std::sin(900 * t) * std::pow(1e-3, t / ring_seconds) +
              0.2 * noise[n] * std::exp(-200 * t);
    }
  }
  return {"room/run.wav", {rate, {x}}};
}

Times starts(const Recording& recording, const SplitOptions& options = {}) {
  Times times;
  for (const SoundEvent& event : find_events(recording, options)) {
    times.push_back(event.begin / recording.audio.rate);
  }
  return times;
}

TEST(Events, StartAtTheAttackAndEndWithTheRingAtAnyRate) {
  const Times times{0, 0.4, 0.52, 1.1};
  for (const double rate : {4000, 44100, 96000}) {
    const Recording recording = knocks(times, 0.15, rate);
    EXPECT_THAT(starts(recording), Pointwise(DoubleNear(0.004), times)) << rate;
    const std::vector<SoundEvent> events = find_events(recording);
    ASSERT_THAT(events, SizeIs(4));
    EXPECT_NEAR(events[0].end / rate, 0.15 * 70 / 60 + 0.012, 0.025);  // 70 dB down, and a frame
    EXPECT_EQ(events[1].end, events[2].begin);
  }
}

TEST(Events, AHitOnALoudRingIsFoundByItsTreble) {
  const Times times{0.1, 0.35, 0.6};
  EXPECT_THAT(starts(knocks(times, 3)), Pointwise(DoubleNear(0.012), times));
}

TEST(Events, ASoftAttackCountsButASteadySoundDoesNot) {
  Recording recording{"x.wav", {48000, {white_noise(96000)}}};
  EXPECT_THAT(starts(recording), SizeIs(0));
  for (int n = 0; n < 96000; ++n) {
    recording.audio.channels[0][n] *= std::pow(1e-3, std::abs(n % 48000 - 24000) / 24000.0);
  }
  EXPECT_THAT(starts(recording), Pointwise(DoubleNear(0.05), Times{0.25, 1.25}));
}

TEST(Events, TheGapJoinsNeighbours) {
  EXPECT_THAT(starts(knocks({0.1, 0.3, 0.9}), {.min_gap_seconds = 0.25}), SizeIs(2));
}

TEST(Events, AreTheHitsOfRealRecordings) {
  THRUM_NEEDS_RECORDINGS();
  const auto found = [](const std::string& name) {
    return starts({name, read_audio(recording_path("takes/continuous/" + name))});
  };
  EXPECT_THAT(found("knocks.ogg"),
              Pointwise(DoubleNear(0.03),
                        Times{0.03, 0.26, 0.51, 0.74, 0.99, 1.24, 3.34, 3.76, 4.15, 4.54, 4.95}));
  EXPECT_THAT(found("window-knocks.ogg"),
              Pointwise(DoubleNear(0.03), Times{0.84, 1.09, 1.35, 1.62, 3.43, 3.71, 4.00, 4.31}));
  EXPECT_NEAR(found("claps.ogg").size(), 12, 1);
}

TEST(Takes, ARunIsCutButABounceIsNot) {
  const std::vector run{knocks({0.1, 0.4, 0.7})};
  const std::vector bounce{knocks({0.1, 0.3})};
  EXPECT_THAT(gather_takes(run, Splitting::kAuto).takes, SizeIs(3));
  EXPECT_THAT(gather_takes(run, Splitting::kNever).takes, SizeIs(1));
  EXPECT_THAT(gather_takes(bounce, Splitting::kAuto).takes, SizeIs(1));
  EXPECT_THAT(gather_takes(bounce, Splitting::kAlways).takes, SizeIs(2));
}

TEST(Takes, OtherRatesAreResampledAndSilenceIsNamed) {
  const Recording silence{"quiet.wav", {8000, {std::vector<float>(100)}}};
  const TakeSet set =
      gather_takes(std::vector{silence, knocks({0}), knocks({0}, 0.15, 24000)}, Splitting::kAuto);
  ASSERT_THAT(set.takes, SizeIs(2));
  EXPECT_EQ(set.rate, 48000);
  EXPECT_EQ(set.takes[1].audio.frames(), set.takes[0].audio.frames());
  EXPECT_THAT(set.notes, Contains(HasSubstr("'quiet.wav' is silent")));
  EXPECT_THAT(set.notes, Contains(HasSubstr("from 24000 to 48000 Hz")));
  EXPECT_THROW(gather_takes(std::vector{silence}, Splitting::kAuto), Error);
}

}  // namespace
}  // namespace thrum::test
