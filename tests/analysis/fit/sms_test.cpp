// Tracks against the sinusoids that were mixed, and the sound of the fitted patch.
#include "analysis/fit/sms/sms.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/fit/sms/tracks.h"
#include "fit/play_fit.h"

namespace thrum::test {
namespace {

constexpr int kRate = 16000;
constexpr texture::TrackSearch kSearch{kRate, 80, 201, 737, 8};

// A steady 440 Hz, a glide from 2000 Hz at 500 Hz a second, and noise.
Samples mixture(double noise_peak) {
  Samples x = white_noise(kRate);
  for (int i = 0; i < kRate; ++i) {
    const double t = 1.0 * i / kRate;
    x[i] = noise_peak * x[i] + 0.3 * std::sin(2 * std::numbers::pi * 440 * t) +
           0.1 * std::sin(2 * std::numbers::pi * (2000 * t + 250 * t * t));
  }
  return x;
}

TEST(Tracks, FollowTheSinusoidsAndLeaveTheNoise) {
  Samples x = mixture(0.01);
  const std::vector<texture::Track> tracks = texture::find_tracks(x, kSearch);
  ASSERT_GE(tracks.size(), 2U);
  const auto at_half_time = [&](int i) { return tracks[i].peaks.at(100 - tracks[i].first_frame); };
  EXPECT_NEAR(at_half_time(0).freq_hz, 440, 0.2);
  EXPECT_NEAR(at_half_time(0).amplitude, 0.3, 0.003);
  EXPECT_NEAR(at_half_time(1).freq_hz, 2250, 1);
  EXPECT_NEAR(at_half_time(1).amplitude, 0.1, 0.003);
  EXPECT_GT(tracks[1].peaks.size(), 190U);
  texture::subtract_tracks(tracks, kSearch, x);
  // The glide's phase is measured a little late, and leaves a trace 20 dB under itself.
  EXPECT_LT(rms(std::span(x).subspan(800, kRate - 1600)), std::hypot(0.01 / std::sqrt(3), 0.01));
}

TEST(Tracks, TakeLittleFromNoiseAndKeepTheLoudestWhenSlotsRunOut) {
  Samples noise = white_noise(kRate);
  texture::subtract_tracks(texture::find_tracks(noise, kSearch), kSearch, noise);
  EXPECT_GT(rms(noise), 0.98 / std::sqrt(3));
  texture::TrackSearch one = kSearch;
  one.slots = 1;
  const std::vector<texture::Track> tracks = texture::find_tracks(mixture(0.01), one);
  ASSERT_EQ(tracks.size(), 1U);
  EXPECT_NEAR(tracks[0].peaks[100].freq_hz, 440, 1);
}

TEST(FitSms, PatchKeepsTheLevelOfTonesAndOfNoise) {
  const Samples source = mixture(0.1);
  const std::vector<Recording> recordings{{"a.wav", {kRate, {source}}}};
  for (const int tracks : {48, 0}) {
    const Samples out = play_fit(fit_sms(recordings, {.tracks = tracks}), 4 * 48000)[0];
    for (const auto& [low, high] : {std::pair{300, 600}, {1700, 2900}, {3500, 7000}}) {
      EXPECT_NEAR(band_level_db(out, low, high, 48000), band_level_db(source, low, high, kRate),
                  tracks > 0 ? 0.7 : 2)
          << low << " Hz with " << tracks;
    }
  }
  const Samples frozen = play_fit(fit_sms(recordings), 48000, {.cues = {{0, "freeze"}}})[0];
  EXPECT_NEAR(amplitude_at(frozen, 440, 48000), 0.3, 0.05);
}

}  // namespace
}  // namespace thrum::test
