// Modal fits, judged by playing the patches that they write.
#include "analysis/fit/modal/modal.h"

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "base/audio/audio_reader.h"
#include "base/error.h"
#include "nodes/impact/mode_set.h"
#include "nodes/registry.h"
#include "tests/support/files.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::ThrowsMessage;
using Modes = std::vector<Mode>;
using Settings = std::vector<std::string>;

const Modes kBar{{523.1, 0.9, 0.4, 0.3}, {1442.7, 0.5, 0.25, -2}, {3747.2, 0.2, 0.15, 1}};

void add_hit(Samples& sound, const Modes& modes, double rate, double at_seconds, double level = 1) {
  const std::size_t start = std::lround(at_seconds * rate);
  for (std::size_t n = start; n < sound.size(); ++n) {
    const double t = (n - start) / rate;
    for (const Mode& mode : modes) {
      sound[n] += level * mode.gain * std::pow(1e-3, t / mode.decay_seconds) *
                  std::sin(2 * std::numbers::pi * mode.freq_hz * t + mode.phase);
    }
  }
}

Samples struck(const Modes& modes, double seconds, double rate = 48000, double at_seconds = 0) {
  Samples sound(seconds * rate);
  add_hit(sound, modes, rate, at_seconds);
  return sound;
}

// White noise with an RMS level of `level`, which falls 60 dB in `decay_seconds` at 48 kHz.
Samples with_noise(Samples sound, double level, double decay_seconds = INFINITY) {
  const Samples noise = white_noise(sound.size());
  for (std::size_t n = 0; n < sound.size(); ++n) {
    sound[n] += level * std::sqrt(3) * noise[n] * std::pow(1e-3, n / (48000 * decay_seconds));
  }
  return sound;
}

class Fitted {
 public:
  explicit Fitted(const Audio& audio, const ModalOptions& options = {})
      : fit(fit_modal(std::vector<Recording>{{"hit.wav", audio}}, options)), rate_(audio.rate) {
    write_fit(fit, folder_ / "modal.yaml");
  }
  explicit Fitted(const Samples& sound, const ModalOptions& options = {})
      : Fitted(Audio{48000, {sound}}, options) {}

  Instance start(const Settings& settings, double rate = 0, std::uint64_t seed = 0) const {
    const CompileOptions options{.rate = rate > 0 ? rate : rate_, .settings = settings};
    return Instance(compile_file(folder_ / "modal.yaml", builtin_nodes(), options), seed);
  }

  Samples take(int frames, const Settings& settings, std::uint64_t seed = 0) const {
    Instance instance = start(settings, 0, seed);
    return play(instance, frames, {.cues = {{0, "hit"}}})[0];
  }

  Samples plain(int frames, Settings settings = {}) const {
    settings.emplace_back("variation=0");
    return take(frames, settings);
  }

  double snr(std::span<const float> target, Settings settings = {}) const {
    return snr_db(plain(target.size(), std::move(settings)), target);
  }

  ModalFit fit;

 private:
  TempFolder folder_;
  double rate_;
};

double modes_snr(const Fitted& fitted, std::span<const float> target) {
  return fitted.snr(target, {"residue_level=0"});
}

double fall_db(const Samples& x) {
  return decibels(rms(std::span(x).first(x.size() / 2)) / rms(std::span(x).last(x.size() / 2)));
}

TEST(FitModal, FindsExactlyTheModesOfACleanSoundAtAnyRate) {
  for (const double rate : {8000, 44100, 48000, 192000}) {
    const Samples sound = struck(kBar, 1, rate, 0.002);
    const Fitted fitted(Audio{rate, {sound}});
    EXPECT_EQ(fitted.fit.mode_count, 3) << fitted.fit.patch;
    EXPECT_GT(modes_snr(fitted, sound), 40) << rate;
    EXPECT_NEAR(modes_snr(fitted, sound), fitted.fit.modes_snr_db, 0.5) << rate;
    EXPECT_GT(fitted.snr(sound), 70) << rate;
  }
}

TEST(FitModal, PlaysTheSameSoundAtAnotherRate) {
  const Modes modes{{523, 0.9, 0.4, 0}, {5210, 0.5, 0.4, 0}};
  const Fitted fitted(Audio{44100, {struck(modes, 1, 44100, 100 / 44100.0)}});
  Instance instance = fitted.start({"variation=0"}, 48000);
  const Samples made = play(instance, 24000, {.cues = {{0, "hit"}}})[0];
  // 100 frames at 44.1 kHz fall between frames 108 and 109 at 48 kHz.
  Modes later = modes;
  for (Mode& mode : later) {
    mode.phase += 2 * std::numbers::pi * mode.freq_hz * (109 / 48000.0 - 100 / 44100.0);
  }
  EXPECT_GT(snr_db(made, struck(later, 0.5, 48000, 109 / 48000.0)), 45);
}

TEST(FitModal, SeparatesABeatingPairAndRingsOnPastTheRecording) {
  const Modes bowl{{311, 12, 0.3, 0}, {312.5, 9, 0.25, 1}, {880, 4, 0.1, 2}};
  const Fitted fitted(Audio{16000, {with_noise(struck(bowl, 2, 16000), 1e-3)}});
  const Samples whole = struck(bowl, 6, 16000);
  const Samples made = fitted.plain(whole.size());
  EXPECT_GT(snr_db(std::span(made).last(16000), std::span(whole).last(16000)), 25);
}

TEST(FitModal, DoesNotTurnSteadyNoiseIntoModes) {
  const Fitted fitted(with_noise(struck(kBar, 2), 0.01));
  EXPECT_LE(fitted.fit.mode_count, 5);
  EXPECT_GT(modes_snr(fitted, struck(kBar, 2)), 35);
}

TEST(FitModal, TrimsALongLeadAndSaysSo) {
  const Samples sound = with_noise(struck(kBar, 2, 48000, 0.7), 1e-3);
  const Fitted fitted(sound);
  EXPECT_NEAR(fitted.fit.trimmed_seconds, 0.697, 0.003);
  EXPECT_THAT(fitted.fit.report, Contains(HasSubstr("trimmed 0.69")));
  EXPECT_GT(fitted.snr(std::span(sound).subspan(std::lround(fitted.fit.trimmed_seconds * 48000))),
            60);
}

TEST(FitModal, TakesTheCleanestOfSeveralHits) {
  Samples sound(4 * 48000);
  add_hit(sound, kBar, 48000, 0.2, 4);    // clipped
  add_hit(sound, kBar, 48000, 1.4, 0.8);  // clean
  add_hit(sound, kBar, 48000, 2.6, 0.8);  // cut short
  add_hit(sound, kBar, 48000, 2.8, 1);    // on top of the last
  for (float& sample : sound) sample = std::clamp(sample, -1.0F, 1.0F);
  const Fitted fitted(sound);
  EXPECT_THAT(fitted.fit.report, Contains(HasSubstr("found 4 hits")));
  EXPECT_NEAR(fitted.fit.trimmed_seconds, 1.397, 0.003);
  EXPECT_GT(fall_db(fitted.plain(2 * 48000)), 60);
}

TEST(FitModal, HearsAHitOnWhatStillRingsLoudly) {
  const Modes bowl{{311, 30, 0.3, 0}, {880, 20, 0.1, 2}};
  Samples sound = struck(bowl, 3);
  add_hit(sound, bowl, 48000, 2, 0.7);
  const Fitted fitted(with_noise(sound, 1e-4));
  EXPECT_EQ(fitted.fit.hit_count, 2);
  EXPECT_GT(fitted.fit.modes_snr_db, 30);
}

TEST(FitModal, UsesOneChannelWhenTheyCancel) {
  const Samples left = struck(kBar, 1);
  Samples right = left;
  for (float& sample : right) sample *= -0.9F;
  const Fitted fitted(Audio{48000, {left, right}});
  EXPECT_THAT(fitted.fit.report, Contains(HasSubstr("channel 1")));
  EXPECT_GT(modes_snr(fitted, left), 40);
}

TEST(FitModal, KeepsAnOffsetOutOfTheModes) {
  Samples sound = struck(kBar, 1);
  for (float& sample : sound) sample += 0.1F;
  const Fitted fitted(sound);
  EXPECT_GT(modes_snr(fitted, struck(kBar, 1)), 40);
  EXPECT_GT(fitted.snr(sound), 60);
}

TEST(FitModal, FitsAFewMilliseconds) {
  const Samples sound = struck(kBar, 0.006);
  EXPECT_GT(Fitted(sound).snr(sound), 60);
}

TEST(FitModal, RefusesWhatHoldsNoHit) {
  const auto refused = [](const Samples& sound, const char* cause) {
    EXPECT_THAT([&] { return Fitted(sound).fit; }, ThrowsMessage<Error>(HasSubstr(cause)));
  };
  refused(Samples(4800), "is silent");
  refused(Samples(4800, 0.5F), "is silent");
  refused(struck(kBar, 0.001), "too short");
  refused(with_noise(Samples(48000), 0.1), "no modes");
}

TEST(FitModal, ProgressRisesToOneAndCanCancel) {
  const std::vector<Recording> recordings{{"hit.wav", {48000, {struck(kBar, 0.3)}}}};
  std::vector<double> seen;
  fit_modal(recordings, {}, [&](double fraction) { seen.push_back(fraction); });
  EXPECT_TRUE(std::ranges::is_sorted(seen));
  EXPECT_EQ(seen.back(), 1);
  const auto cancel = [](double fraction) {
    if (fraction > 0.5) throw std::range_error("cancelled");
  };
  EXPECT_THROW(fit_modal(recordings, {}, cancel), std::range_error);
}

TEST(FitModal, NoiseResidueHasTheLevelAndDecayOfTheRealOne) {
  const Samples noise = with_noise(Samples(48000), 0.05, 0.4);
  const Fitted fitted(with_noise(struck(kBar, 1), 0.05, 0.4),
                      {.modes = 3, .residue = ModalOptions::Residue::kNoise});
  EXPECT_TRUE(fitted.fit.assets.empty());
  Samples made = fitted.plain(48000);
  const Samples modes = fitted.plain(48000, {"residue_level=0"});
  for (std::size_t n = 0; n < made.size(); ++n) made[n] -= modes[n];
  for (const int at : {0, 4800, 9600}) {
    EXPECT_NEAR(band_level_db(std::span(made).subspan(at, 4800), 1000, 16000, 48000),
                band_level_db(std::span(noise).subspan(at, 4800), 1000, 16000, 48000), 1.5);
  }
}

TEST(FitModal, ThesisMethodFindsThePeaksAndKeepsTheLevel) {
  const Samples sound = struck(kBar, 1);
  const Fitted fitted(sound, {.modes = 3, .method = ModalOptions::Method::kThesis});
  const Samples made = fitted.plain(5 * 48000, {"residue_level=0"});
  const auto attack = std::span(made).first(4800);
  for (const Mode& mode : kBar) {
    EXPECT_GT(amplitude_at(attack, mode.freq_hz, 48000),
              30 * amplitude_at(attack, mode.freq_hz + 100, 48000));
  }
  EXPECT_NEAR(decibels(rms(made) * std::sqrt(5) / rms(sound)), 0, 1);
}

// Clicks, steps, tones and noise, of any length and level.
Audio odd_sound(Random& random) {
  const double rate = std::array{1000, 8000, 22050, 96000}[random.below(4)];
  Samples sound(1 + std::pow(12000, random.uniform()));
  for (int event = random.below(4); event >= 0; --event) {
    const double level = std::pow(10, random.uniform(-4, 2));
    const double fall = std::pow(10, random.uniform(-5, 1));
    const double angle = random.below(3) == 0 ? 0 : random.uniform(0, 3.2);
    const double noise = random.below(2);
    for (std::size_t n = 0, at = random.below(sound.size()); at + n < sound.size(); ++n) {
      sound[at + n] +=
          level * std::exp(-fall * n) * (std::cos(angle * n) + noise * random.bipolar());
    }
  }
  return {rate, {sound}};
}

TEST(FitModal, AnySoundGivesAPlayablePatchOrIsRefused) {
  Random random(1);
  int fitted_count = 0;
  for (int trial = 0; trial < 120; ++trial) {
    SCOPED_TRACE(trial);
    const ModalOptions options{.modes = 1 + random.below(12),
                               .method = static_cast<ModalOptions::Method>(random.below(4) == 0),
                               .residue = static_cast<ModalOptions::Residue>(random.below(2))};
    try {
      const Fitted fitted(odd_sound(random), options);
      Instance instance = fitted.start({}, 48000);
      play(instance, 512, {.cues = {{0, "hit"}}});
      EXPECT_THAT(instance.drain_faults(), testing::IsEmpty());
      ++fitted_count;
    } catch (const Error& error) {
      EXPECT_THAT(error.what(), HasSubstr("'hit.wav'"));
    }
  }
  EXPECT_GT(fitted_count, 30);
}

class ModalInputs : public testing::Test {
 protected:
  const Fitted fitted_{with_noise(struck(kBar, 1, 48000, 0), 0.05, 0.5), {.modes = 3}};
  const Samples usual_ = fitted_.plain(9600);
};

TEST_F(ModalInputs, SizeStretchesTheWholeSound) {
  const Samples large = fitted_.plain(19200, {"size=2"});
  EXPECT_NEAR(amplitude_at(large, 523.1 / 2, 48000) / amplitude_at(usual_, 523.1, 48000), 1, 0.02);
  EXPECT_NEAR(fall_db(large), fall_db(usual_), 0.2);
}

TEST_F(ModalInputs, DampingShortensModesAndResidue) {
  const Samples damped = fitted_.plain(9600, {"damping=3"});
  EXPECT_NEAR(fall_db(damped), 3 * fall_db(usual_), 3);
  const auto late_hiss = [](const Samples& x) {
    return band_level_db(std::span(x).last(4800), 8000, 16000, 48000);
  };
  EXPECT_LT(late_hiss(damped), late_hiss(usual_) - 15);
}

TEST_F(ModalInputs, HardnessBrightens) {
  const auto brightness = [](const Samples& x) {
    return band_level_db(x, 3000, 16000, 48000) - band_level_db(x, 100, 1000, 48000);
  };
  EXPECT_LT(brightness(fitted_.plain(9600, {"hardness=0"})), brightness(usual_) - 6);
  EXPECT_GT(brightness(fitted_.plain(9600, {"hardness=1"})), brightness(usual_) + 6);
}

TEST_F(ModalInputs, VelocityScalesTheLevelAlone) {
  Instance instance = fitted_.start({"variation=0", "damping=2"});
  Samples soft = play(instance, 9600, {.cues = {{0, "hit", 0.25}}})[0];
  for (float& sample : soft) sample *= 4;
  EXPECT_GT(snr_db(soft, fitted_.plain(9600, {"damping=2"})), 80);
}

TEST_F(ModalInputs, BurstKeepsTheMeanLevel) {
  double power = 0;
  for (int seed = 0; seed < 40; ++seed) {
    power += std::pow(rms(fitted_.take(9600, {"burst=1"}, seed)), 2) / 40;
  }
  EXPECT_NEAR(decibels(std::sqrt(power) / rms(usual_)), 0, 2);
}

TEST_F(ModalInputs, SlideSoundsWithoutAHitAndOnlyThenIsEndless) {
  EXPECT_FALSE(fitted_.start({}).endless());
  Instance sliding = fitted_.start({"slide=1"});
  EXPECT_TRUE(sliding.endless());
  EXPECT_NEAR(decibels(rms(play(sliding, 4 * 48000)[0]) / peak(usual_)), -20, 3);
}

TEST(FitModal, MatchesRealImpactsAndVariesThemNaturally) {
  THRUM_NEEDS_RECORDINGS();
  std::vector<double> alone;
  for (const std::string& path : gather_audio_files(Settings{recording_path("impacts")})) {
    SCOPED_TRACE(path);
    Audio audio = read_audio(path);
    for (Samples& channel : audio.channels) channel.resize(std::min<int>(channel.size(), 96000));
    const Fitted fitted(audio, {.max_lead_seconds = 0.1});  // so that it lines up
    Samples sound = to_mono({path, audio}).samples;
    sound.resize(std::min<int>(sound.size(), audio.rate));
    alone.push_back(modes_snr(fitted, sound));
    EXPECT_GE(fitted.snr(sound), 40);
    for (int seed = 0; seed < 4; ++seed) {
      const Samples take = fitted.take(sound.size(), {}, seed);
      EXPECT_LT(snr_db(take, sound), 25);
      EXPECT_NEAR(decibels(rms(take) / rms(sound)), 0, 4);
      EXPECT_NEAR(decibels(peak(take) / peak(sound)), 0, 5);
    }
  }
  std::ranges::sort(alone);
  EXPECT_GE(alone[(alone.size() - 1) / 2], 20);
}

}  // namespace
}  // namespace thrum::test
