// `fit gesture` on sounds that are made by formulas.
#include "analysis/fit/gesture/gesture.h"

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "fit/play_fit.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using testing::HasSubstr;

constexpr int kRate = 48000;
constexpr double kTurn = 2 * std::numbers::pi;

template <class Formula>
Samples made(double seconds, Formula formula) {
  const Samples noise = white_noise(seconds * kRate);
  Samples x(noise.size());
  for (std::size_t n = 0; n < x.size(); ++n) x[n] = formula(1.0 * n / kRate, noise[n]);
  return x;
}

FitResult fit(const Samples& sound, const GestureOptions& options = {}) {
  return fit_gesture(std::array{Recording{"a.wav", {kRate, {sound}}}}, options);
}

Samples plain_hit(const FitResult& fit, double seconds) {
  return play_fit(fit, seconds * kRate, {.cues = {{0, "variation", 0}, {0, "hit"}}})[0];
}

std::span<const float> part(const Samples& x, double from, double to) {
  return std::span(x).subspan(from * kRate, (to - from) * kRate);
}

// Where the sound passes `level` after at least 20 ms below it.
std::vector<double> onsets(const Samples& x, double level) {
  std::vector<double> times;
  double last = -1;
  for (std::size_t n = 0; n < x.size(); ++n) {
    if (std::abs(x[n]) < level) continue;
    if (1.0 * n / kRate > last + 0.02) times.push_back(1.0 * n / kRate);
    last = 1.0 * n / kRate;
  }
  return times;
}

TEST(FitGesture, ACryKeepsItsGlideAndItsHarmonics) {
  const Samples cry = made(0.8, [](double t, double noise) {
    double sum = 0;
    for (int k = 1; k <= 8; ++k) sum += std::sin(kTurn * k * (300 * t + 125 * t * t)) / k;
    return std::min({1.0, t / 0.002, (0.8 - t) / 0.1}) * 0.2 * sum + 0.002 * noise;
  });
  const FitResult result = fit(cry, {.shape = Shape::kOneShot});
  EXPECT_LT(result.byte_assets[0].bytes.size(), 2000U);
  const Samples x = plain_hit(result, 0.8);
  for (const double at : {0.1, 0.35, 0.6}) {
    for (const int k : {1, 2, 5}) {
      const double hz = k * (300 + 250 * at);
      EXPECT_NEAR(decibels(amplitude_at(part(x, at - 0.015, at + 0.015), hz, kRate)),
                  decibels(0.2 / k), 1.2)
          << at << ' ' << k;
    }
  }
  // Harmonics that had lost their phases would be spread over the period.
  EXPECT_NEAR(max_step(part(x, 0.3, 0.4)) / max_step(part(cry, 0.3, 0.4)), 1, 0.2);
}

TEST(FitGesture, ASteadyToneInNoiseDoesNotWaver) {
  const Samples beep = made(
      1, [](double t, double noise) { return 0.3 * std::sin(kTurn * 1234 * t) + 0.03 * noise; });
  const FitResult result = fit(beep, {.shape = Shape::kOneShot});
  for (const int seed : {1, 2}) {
    const Samples x = play_fit(result, kRate,
                               {.seed = static_cast<std::uint64_t>(seed), .cues = {{0, "hit"}}})[0];
    std::vector<double> cents;
    for (double at = 0.05; at < 0.7; at += 0.05) {
      const auto phasor = [&](double from) {
        return spectrum_at(part(x, from, from + 0.01), 1200, kRate);
      };
      // 1200 Hz turns a whole number of times in 5 ms, so the rest is the tone's own.
      std::complex<double> turn;
      for (int i = 0; i < 8; ++i)
        turn += phasor(at + 0.005 * (i + 1) + 1e-9) * std::conj(phasor(at + 0.005 * i + 1e-9));
      cents.push_back(1200 * std::log2((1200 + std::arg(turn) / kTurn / 0.005) / 1234));
    }
    EXPECT_LT(std::ranges::max(cents) - std::ranges::min(cents), 3);
    EXPECT_NEAR(cents[0], 0, 40);
  }
}

TEST(FitGesture, NothingComesBeforeAnAttack) {
  const Samples blows = made(1, [](double t, double noise) {
    const double late = t - 0.5;
    const double strike =
        0.3 * noise * std::exp(-60 * late) +
        0.3 * std::exp(-5 * late) * (std::sin(kTurn * 180 * late) + std::sin(kTurn * 2300 * late));
    return 0.1 * noise * std::exp(-80 * t) + (late > 0 ? strike : 0);
  });
  const Samples x = plain_hit(fit(blows, {.shape = Shape::kOneShot, .is_raw = true}), 1);
  EXPECT_LT(decibels(peak(part(x, 0.4, 0.497)) / peak(x)), -40);
  EXPECT_NEAR(decibels(rms(part(x, 0.5, 0.51)) / rms(part(blows, 0.5, 0.51))), 0, 2);
  EXPECT_NEAR(decibels(amplitude_at(part(x, 0.6, 0.7), 2300, kRate) /
                       amplitude_at(part(blows, 0.6, 0.7), 2300, kRate)),
              0, 1);
}

TEST(FitGesture, APulseTrainPlaysWithoutEndAtTheSpeedThatIsAskedFor) {
  const FitResult result = fit(made(3, [](double t, double noise) {
    return noise * (0.4 * std::exp(-400 * std::fmod(t, 0.05)) + 0.005);
  }));
  ASSERT_THAT(result.patch, HasSubstr("loop: true"));
  for (const float speed : {1.0F, 0.5F}) {
    const std::vector<double> times =
        onsets(play_fit(result, 8 * kRate, {.cues = {{0, "speed", speed}}})[0], 0.1);
    ASSERT_NEAR(times.size(), 160 * speed, 12 * speed);
    for (std::size_t i = 2; i < times.size(); ++i)
      ASSERT_NEAR((times[i] - times[i - 1]) * speed, 0.05, 0.006) << times[i];
  }
}

TEST(FitGesture, ARunKeepsItsRhythmAccentsAndOrder) {
  // Tick, tock, pause.
  const FitResult result = fit(made(3.6, [](double t, double noise) {
    const double within = std::fmod(t, 0.9);
    const double age = within < 0.3 ? within : within - 0.3;
    const double ring =
        within < 0.3 ? 0.4 * std::sin(kTurn * 3000 * age) : 0.2 * std::sin(kTurn * 700 * age);
    return (ring + 0.02 * noise) * std::exp(-60 * age);
  }));
  EXPECT_THAT(onsets(play_fit(result, 2 * kRate, {.cues = {{0, "hit"}}})[0], 0.03),
              testing::SizeIs(1));
  const Samples x = play_fit(result, 5 * kRate, {.cues = {{0, "play"}}})[0];
  const std::vector<double> times = onsets(x, 0.03);
  ASSERT_THAT(times, testing::SizeIs(8));
  const double beat = (times[6] - times[0]) / 9;
  EXPECT_NEAR(beat, 0.3, 0.03);
  for (std::size_t i = 0; i < times.size(); i += 2) {
    EXPECT_NEAR(times[i + 1] - times[i], beat, 0.005);
    const auto tick = part(x, times[i], times[i] + 0.05);
    const auto tock = part(x, times[i + 1], times[i + 1] + 0.05);
    EXPECT_GT(band_level_db(tick, 2500, 3500, kRate), band_level_db(tick, 500, 900, kRate) + 10);
    EXPECT_GT(band_level_db(tock, 500, 900, kRate), band_level_db(tock, 2500, 3500, kRate) + 10);
    EXPECT_NEAR(decibels(rms(tick) / rms(tock)), 6, 4);
  }
}

TEST(FitGesture, SeveralTakesGiveTheirOwnSpread) {
  std::vector<Recording> takes;
  for (const double seconds : {0.1, 0.3, 0.9}) {
    takes.push_back({"a.wav", {kRate, {made(seconds, [&](double t, double noise) {
                                 return 0.3 * noise * (1 - t / seconds);
                               })}}});
  }
  const FitResult result = fit_gesture(takes);
  std::vector<double> levels_db;
  levels_db.reserve(12);
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    levels_db.push_back(
        decibels(rms(play_fit(result, kRate, {.seed = seed, .cues = {{0, "hit"}}})[0])));
  }
  EXPECT_NEAR(std::ranges::max(levels_db) - std::ranges::min(levels_db), 10 * std::log10(9), 3);
}

TEST(FitGesture, AnySoundAtAnyRateGivesAPatchThatSounds) {
  for (const double rate : {4000, 8000, 22050, 192000}) {
    for (const Samples& sound :
         {Samples{0, 0.5, -0.5}, white_noise(rate / 50), sine(rate / 2, 300.0, rate, 30000)}) {
      for (const Shape shape : {Shape::kOneShot, Shape::kRun}) {
        const FitResult result =
            fit_gesture(std::array{Recording{"a.wav", {rate, {sound}}}}, {.shape = shape});
        const double top = peak(play_fit(result, kRate / 2, {.cues = {{0, "hit"}}})[0]);
        EXPECT_THAT(top, testing::AllOf(testing::Gt(0.01), testing::Lt(4)))
            << rate << ' ' << sound.size();
      }
    }
  }
}

TEST(FitGesture, DetailBoundsTheSize) {
  const Samples rattle = made(1, [](double t, double noise) {
    return 0.3 * noise * std::exp(-900 * std::fmod(t * t, 0.013));
  });
  const auto bytes = [&](double detail) {
    return fit(rattle, {.shape = Shape::kOneShot, .detail = detail}).byte_assets[0].bytes.size();
  };
  EXPECT_LT(bytes(0.1), bytes(1) / 2);
}

}  // namespace
}  // namespace thrum::test
