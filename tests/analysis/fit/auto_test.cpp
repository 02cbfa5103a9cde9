// What `fit auto` takes sounds for, and how it chooses.
#include "analysis/fit/auto/auto.h"

#include <gmock/gmock.h>

#include <cmath>

#include "analysis/fit/auto/candidates.h"
#include "analysis/fit/auto/choice.h"
#include "base/audio/audio_reader.h"
#include "base/error.h"
#include "tests/support/files.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using automatic::Material;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using Samples = std::vector<float>;
constexpr int kRate = 16000;

Samples decaying(Samples x, double per_second) {
  for (std::size_t n = 0; n < x.size(); ++n) x[n] *= 0.5 * std::exp(-per_second * n / kRate);
  return x;
}

Samples thud(int seed = 1) { return decaying(white_noise(kRate / 5, seed), 40); }
Samples ring() { return decaying(sine(kRate / 2, 900, kRate), 12); }

Samples hiss(double seconds, double level) {
  Samples x = white_noise(seconds * kRate, 99);
  for (float& sample : x) sample *= level;
  return x;
}

Samples with(Samples bed, const Samples& hit, double seconds) {
  for (std::size_t n = 0; n < hit.size(); ++n) bed.at(n + seconds * kRate) += hit[n];
  return bed;
}

Samples run_of(int count) {
  Samples x = hiss(0.25 * count, 1e-4);
  for (int i = 0; i < count; ++i) x = with(std::move(x), thud(i), 0.25 * i);
  return x;
}

std::vector<Recording> recorded(const std::vector<Samples>& sounds) {
  std::vector<Recording> recordings(sounds.size());
  for (std::size_t i = 0; i < sounds.size(); ++i) {
    recordings[i] = {std::to_string(i) + ".wav", {kRate, {sounds[i]}}};
  }
  return recordings;
}

Material material_of(const std::vector<Recording>& recordings) {
  return automatic::prepare_material(recordings, {}, [](double /*fraction*/) {});
}

SoundKind kind_of(const Samples& sound) { return material_of(recorded({sound})).kind; }

std::vector<std::string> methods_for(const std::vector<Samples>& sounds) {
  const Material material = material_of(recorded(sounds));
  std::vector<std::string> methods;
  for (const auto& candidate : automatic::shortlist(material, "x.yaml").candidates) {
    if (candidate.enough == automatic::kOnlyIfAllFail) continue;
    methods.push_back(candidate.method.substr(0, candidate.method.find(' ')));
  }
  return methods;
}

TEST(FitAuto, TellsKindsApartByTheSound) {
  EXPECT_EQ(kind_of(ring()), SoundKind::kRingingHit);
  EXPECT_EQ(kind_of(with(hiss(6, 0.003), ring(), 2)), SoundKind::kRingingHit);
  EXPECT_EQ(kind_of(thud()), SoundKind::kDryHit);
  EXPECT_EQ(kind_of(with(with(hiss(0.5, 0), thud(), 0), thud(2), 0.12)), SoundKind::kDryHit);
  EXPECT_EQ(kind_of(decaying(hiss(6, 1), 1)), SoundKind::kDryHit);
  EXPECT_EQ(kind_of({0, 0.5, -0.5}), SoundKind::kDryHit);
  EXPECT_EQ(kind_of(run_of(6)), SoundKind::kRun);
  EXPECT_EQ(kind_of(hiss(0.9, 0.1)), SoundKind::kTexture);
  EXPECT_EQ(kind_of(sine(2 * kRate, 440, kRate)), SoundKind::kTexture);
  EXPECT_EQ(kind_of(with(hiss(30, 0.03), thud(), 2)), SoundKind::kTexture);
}

TEST(FitAuto, TellsTheKindOfRealRecordings) {
  THRUM_NEEDS_RECORDINGS();
  const auto check = [](const char* folder, SoundKind kind) {
    for (const auto& entry : std::filesystem::directory_iterator(recording_path(folder))) {
      std::vector<Recording> recordings;
      for (const std::string& file : gather_audio_files(std::array{entry.path().string()})) {
        recordings.push_back({"unnamed", read_audio(file), true});
      }
      EXPECT_EQ(material_of(recordings).kind, kind) << entry.path();
    }
  };
  check("impacts", SoundKind::kRingingHit);
  check("textures", SoundKind::kTexture);
  check("takes", SoundKind::kTakes);
  check("takes/continuous", SoundKind::kRun);
  check("footsteps", SoundKind::kTakes);
  check("takes/knock-a", SoundKind::kDryHit);
  check("footsteps/gravel", SoundKind::kDryHit);
}

TEST(FitAuto, ShortlistsOnlyWhatSuits) {
  Samples strokes = hiss(4, 0.3);
  for (std::size_t n = 0; n < strokes.size(); ++n) strokes[n] *= 1.2 + std::sin(20.0 * n / kRate);
  EXPECT_THAT(methods_for({hiss(9, 0.3)}),
              ElementsAre("gesture", "concatenative", "sms", "atoms", "texture"));
  EXPECT_THAT(methods_for({strokes}), ElementsAre("gesture", "concatenative", "sms"));
  EXPECT_THAT(methods_for({sine(2 * kRate, 440, kRate)}),
              ElementsAre("gesture", "concatenative", "sms"));
  EXPECT_THAT(methods_for({run_of(6)}), ElementsAre("dictionary", "gesture", "velvet", "velvet"));
  EXPECT_THAT(methods_for({ring(), ring()}), ElementsAre("gesture", "velvet", "velvet", "modal"));
}

TEST(FitAuto, TidiesTheTakesAndSaysSo) {
  const Material untidy = material_of(
      recorded({with(hiss(2, 1e-4), thud(), 1), Samples(99), thud(2), hiss(5, 0.1), thud(3)}));
  ASSERT_EQ(untidy.takes.takes.size(), 3U);
  EXPECT_NEAR(untidy.takes.takes[0].audio.seconds(), 1.04, 0.04);
  EXPECT_THAT(untidy.notes,
              ElementsAre(HasSubstr("'1.wav' is silent"), HasSubstr("'3.wav' is a texture")));
  EXPECT_THAT(untidy.takes.notes, Contains(HasSubstr("trimmed")));
  const Material many = material_of(recorded({run_of(230)}));
  EXPECT_EQ(many.takes.takes.size(), 200U);
  EXPECT_THAT(many.notes, Contains("200 of the 230 takes are used"));
}

TEST(FitAuto, KeepsTheBestScoreAndAlwaysTheSame) {
  const std::vector<Recording> recordings = recorded({thud()});
  std::vector<double> fractions;
  const AutoFit fit = fit_auto(recordings, {}, [&](double done) { fractions.push_back(done); });
  EXPECT_TRUE(std::ranges::is_sorted(fractions));
  EXPECT_NEAR(fractions.back(), 1, 1e-9);
  const AutoFit again = fit_auto(recordings);
  EXPECT_EQ(again.patch, fit.patch);
  ASSERT_EQ(fit.trials.size(), 4U);
  for (std::size_t i = 0; i < fit.trials.size(); ++i) {
    EXPECT_EQ(again.trials[i].score, fit.trials[i].score);
    EXPECT_LE(fit.trials[i].score, fit.trials[fit.chosen].score);
    EXPECT_GT(fit.trials[i].likeness, 50);
    EXPECT_GT(fit.trials[i].variation, 0.5);
    EXPECT_GT(fit.trials[i].cpu_share, 0);
  }
}

TEST(FitAuto, TheReasonNamesWhatDecided) {
  const auto reason = [](MethodTrial best, MethodTrial next) {
    best.score = automatic::score_of(best);
    next.score = automatic::score_of(next);
    EXPECT_GT(best.score, next.score);
    return automatic::choice_report(std::array{best, next}, 0).back();
  };
  const MethodTrial next{.method = "b", .likeness = 90, .variety = 0.5, .bytes = 1'000'000};
  EXPECT_EQ(reason({.method = "a", .likeness = 95, .variety = 0.5, .bytes = 2'000'000}, next),
            "kept a: it is more like the recording than b");
  EXPECT_THAT(reason({.method = "a", .likeness = 85, .variety = 1, .bytes = 900'000}, next),
              HasSubstr("varies more than b"));
  EXPECT_THAT(reason({.method = "a", .likeness = 89, .variety = 0.5, .bytes = 5000}, next),
              HasSubstr("is smaller than b"));
  EXPECT_THAT(reason({.method = "a", .likeness = 80}, {.method = "b", .likeness = 90, .length = 4}),
              HasSubstr("length and shape"));
  EXPECT_THAT(
      reason({.method = "a", .likeness = 80}, {.method = "b", .likeness = 90, .replayed = 1}),
      HasSubstr("replays less"));
}

TEST(FitAuto, WhatIsPreferredDecidesBetweenGoodPatchesOnly) {
  const MethodTrial copy{.method = "",
                         .likeness = 95,
                         .variety = 1,
                         .bytes = 90'000,
                         .replayed = 1,
                         .recorded_seconds = 1};
  const auto beats_copy = [&](double likeness, Preference preference) {
    const MethodTrial model{
        .method = "", .likeness = likeness, .variety = 1, .bytes = 3000, .recorded_seconds = 1};
    return automatic::score_of(model, preference) > automatic::score_of(copy, preference);
  };
  EXPECT_TRUE(beats_copy(85, Preference::kNew));
  EXPECT_TRUE(beats_copy(85, Preference::kSmall));
  EXPECT_FALSE(beats_copy(85, Preference::kFaithful));
  EXPECT_FALSE(beats_copy(60, Preference::kNew));
}

TEST(FitAuto, WarnsWhenEvenTheBestIsPoor) {
  EXPECT_THAT(fit_auto(recorded({thud()})).warnings, testing::IsEmpty());
  EXPECT_THAT(automatic::fault_of({.method = "", .likeness = 4}), HasSubstr("only 4 of 100"));
  EXPECT_THAT(automatic::fault_of({.method = "", .likeness = 90, .length = 30}),
              HasSubstr("30 times"));
}

TEST(FitAuto, OneMethodsFailureIsNotTheEnd) {
  const AutoFit fit = fit_auto(recorded({{0, 0.5, -0.5, 0.2}}), {.kind = SoundKind::kRingingHit});
  EXPECT_THAT(fit.trials[0].failure, HasSubstr("too short"));
  EXPECT_EQ(fit.trials[fit.chosen].failure, "");
  EXPECT_THAT(fit.report, Contains(HasSubstr("failed: the sound in '0.wav' is too short")));
}

TEST(FitAuto, CancellingIsNoMethodsFailure) {
  int refusals = 0;
  const auto cancel = [&](double done) {
    if (done > 0.1 && ++refusals == 1) throw Error("stop");
  };
  EXPECT_THAT([&] { fit_auto(recorded({thud()}), {}, cancel); },
              testing::ThrowsMessage<Error>("stop"));
}

}  // namespace
}  // namespace thrum::test
