// `fit atoms` on textures whose make-up is known.
#include "analysis/fit/atoms/atoms.h"

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "analysis/fit/atoms/search.h"
#include "base/error.h"
#include "base/files/files.h"
#include "nodes/registry.h"
#include "tests/support/command.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr int kRate = 48000;

AtomsFit fit(const Samples& sound, int rounds, double rate = kRate) {
  return fit_atoms(std::array{Recording{"sound.wav", {rate, {sound}}}}, {.rounds = rounds});
}

std::vector<Samples> play_stereo(const AtomsFit& fitted, int seconds,
                                 const std::vector<std::string>& settings = {}) {
  const auto program =
      compile_text(fitted.patch, "fitted.yaml", builtin_nodes(), {.settings = settings});
  EXPECT_THAT(program->warnings, testing::IsEmpty());
  Instance instance(program);
  return play(instance, seconds * kRate);
}

Samples play_mono(const AtomsFit& fitted, int seconds,
                  const std::vector<std::string>& settings = {}) {
  return Audio{kRate, play_stereo(fitted, seconds, settings)}.mono();
}

Samples dull_noise(int frames) {
  Samples x = white_noise(frames);
  float state = 0;
  for (float& sample : x) sample = state += 0.1F * (0.3F * sample - state);
  return x;
}

// The deviation, in dB, of the level over stretches of `frames`.
double sway_db(const Samples& x, std::size_t frames) {
  double sum = 0;
  double squares = 0;
  const std::size_t count = x.size() / frames;
  for (std::size_t i = 0; i < count; ++i) {
    const double level = decibels(rms({&x[i * frames], frames}));
    sum += level / count;
    squares += level * level / count;
  }
  return std::sqrt(squares - sum * sum);
}

void expect_same_spectrum(const Samples& made, const Samples& sound, double within_db) {
  for (int low_hz = 125; low_hz < 16000; low_hz *= 2) {
    EXPECT_NEAR(band_level_db(made, low_hz, 2 * low_hz, kRate),
                band_level_db(sound, low_hz, 2 * low_hz, kRate), within_db)
        << low_hz << " Hz";
  }
}

TEST(FitAtoms, SteadyNoiseKeepsItsSpectrumAndGainsNoMovement) {
  const Samples sound = dull_noise(6 * kRate);
  const AtomsFit fitted = fit(sound, 0);
  EXPECT_EQ(fitted.motion_count, 0);
  EXPECT_EQ(fitted.peak_count, 0);
  EXPECT_TRUE(fitted.assets.empty());
  expect_same_spectrum(play_mono(fitted, 6), sound, 0.7);
}

TEST(FitAtoms, FindsNoImpactsInPlainNoise) {
  EXPECT_EQ(fit(dull_noise(6 * kRate), 2).impacts_per_second, 0);
}

TEST(FitAtoms, FindsHowFarTheLevelSwells) {
  Samples sound = dull_noise(12 * kRate);
  for (std::size_t i = 0; i < sound.size(); ++i) {
    sound[i] *= std::exp(0.8 * std::sin(2 * std::numbers::pi * 0.25 * i / kRate));
  }
  const AtomsFit fitted = fit(sound, 0);
  EXPECT_NEAR(sway_db(play_mono(fitted, 60), kRate / 4), sway_db(sound, kRate / 4), 0.8);
  EXPECT_LT(sway_db(play_mono(fitted, 5, {"movement=0"}), kRate / 4), 0.5);
}

TEST(FitAtoms, KeepsAHumNarrow) {
  Samples sound = dull_noise(4 * kRate);
  const Samples hum = sine(4 * kRate, 3000, kRate, 0.02);
  for (std::size_t i = 0; i < sound.size(); ++i) sound[i] += hum[i];
  const AtomsFit fitted = fit(sound, 0);
  EXPECT_EQ(fitted.peak_count, 1);
  const Samples made = play_mono(fitted, 8);
  EXPECT_NEAR(band_level_db(made, 2950, 3050, kRate), band_level_db(sound, 2950, 3050, kRate), 1.5);
  EXPECT_LT(band_level_db(made, 3100, 3200, kRate), band_level_db(made, 2950, 3050, kRate) - 12);
}

TEST(FitAtoms, FindsCracklesOverABed) {
  Samples sound = dull_noise(8 * kRate);
  const Samples grit = white_noise(8 * kRate, 2);
  Random random(3);
  double level = 0;
  for (std::size_t i = 0; i < sound.size(); ++i) {
    if (random.uniform() < 40.0 / kRate) level += random.uniform(0.05, 0.3);
    level *= 0.993;
    sound[i] += level * grit[i];
  }
  const AtomsFit fitted = fit(sound, 5);
  EXPECT_THAT(fitted.patch, HasSubstr("noisy_impacts"));
  const Samples made = play_mono(fitted, 16);
  expect_same_spectrum(made, sound, 2);
  const double grain_db = sway_db(sound, 240);
  EXPECT_NEAR(sway_db(made, 240), grain_db, 0.25 * grain_db);
  // Without its impacts the patch is nearer to the bed than to the whole.
  const double bed_db = sway_db(dull_noise(4 * kRate), 240);
  EXPECT_LT(sway_db(play_mono(fitted, 4, {"density=0"}), 240), (bed_db + grain_db) / 2);
}

TEST(FitAtoms, LeavesWhatALowRateLacksEmptyAndIgnoresPadding) {
  Samples sound = dull_noise(3 * 8000);
  const double level_db = decibels(rms(sound));
  sound.resize(6 * 8000UL);
  const Samples made = play_mono(fit(sound, 0, 8000), 4);
  EXPECT_NEAR(decibels(rms(made)), level_db, 1);
  EXPECT_LT(band_level_db(made, 6000, 20000, kRate), level_db - 50);
}

TEST(FitAtoms, TakesTheWidthOfAStereoRecording) {
  const Samples middle = white_noise(2 * kRate, 1);
  Audio audio{kRate, {white_noise(2 * kRate, 2), middle}};
  for (std::size_t i = 0; i < middle.size(); ++i) {
    audio.channels[1][i] = 0.1F * middle[i] - 0.03F * audio.channels[0][i];
    audio.channels[0][i] = 0.1F * middle[i] + 0.03F * audio.channels[0][i];
  }
  std::vector<Samples> made =
      play_stereo(fit_atoms(std::array{Recording{"wide.wav", audio}}, {.rounds = 0}), 2);
  const double middle_level = rms(Audio{kRate, made}.mono());
  for (float& sample : made[1]) sample = -sample;
  EXPECT_NEAR(rms(Audio{kRate, made}.mono()) / middle_level, 0.3, 0.02);
}

TEST(FitAtoms, SearchFindsTheLeastOfANoisyFunction) {
  atoms::Search search(3, 0);
  Random noise(1);
  const auto errors = [&](std::span<const double> x) {
    return std::vector{10 * (x[0] - 1) + noise.normal(), 10 * (x[0] + x[1]) + noise.normal(),
                       20 * std::tanh(x[2] / 2 - 1) + noise.normal()};
  };
  for (int round = 0; round < 8; ++round) search.run_round(errors, 0.4);
  EXPECT_THAT(search.best(), testing::Pointwise(testing::DoubleNear(0.1), {1.0, -1.0, 2.0}));
}

TEST(FitAtomsCommand, WritesOnePatchThatRenders) {
  const TempFolder folder;
  folder.write("a: #1.wav", wav_bytes({dull_noise(kRate)}, kRate));
  const Launch here{.folder = folder.path()};
  const Outcome fitted =
      run_thrum({"fit", "atoms", "a: #1.wav", "--rounds", "0", "--width", "0"}, here);
  ASSERT_EQ(fitted.status, 0) << fitted.err;
  EXPECT_THAT(read_file(folder / "a: #1.yaml"), Not(HasSubstr("left")));
  const Outcome rendered = run_thrum({"render", "a: #1.yaml", "-o", "out.wav"}, here);
  EXPECT_EQ(rendered.status, 0) << rendered.err;
}

TEST(FitAtomsCommand, RefusesSilenceAndSingleHits) {
  const TempFolder folder;
  for (const auto& [sound, cause] :
       {std::pair{Samples(kRate), "silent"}, {dull_noise(kRate / 10), "fit modal"}}) {
    folder.write("bad.wav", wav_bytes({sound}, kRate));
    const Outcome outcome = run_thrum({"fit", "atoms", "bad.wav"}, {.folder = folder.path()});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr(cause));
    EXPECT_FALSE(std::filesystem::exists(folder / "bad.yaml"));
  }
}

}  // namespace
}  // namespace thrum::test
