// SpecSinGAN's training: its input, its sizes against the thesis, and LibTorch against oneDNN.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "analysis/train/specsingan/learner.h"
#include "analysis/train/torch/cpu.h"
#include "base/audio/audio_reader.h"
#include "base/error.h"
#include "tests/support/command.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using namespace specsingan;
using testing::HasSubstr;
using testing::ThrowsMessage;
using train::Preset;
using train::SpecsinganOptions;

constexpr int kRate = 8000;

// A tenth of a second: a tone in some noise, dying away by 35 dB.
std::vector<float> hit(double freq_hz, int rate = kRate) {
  std::vector<float> x = sine(rate / 10, freq_hz, rate, 0.5);
  const std::vector<float> noise = white_noise(rate / 10);
  for (int i = 0; i < rate / 10; ++i) {
    x[i] = (x[i] + 0.1F * noise[i]) * static_cast<float>(std::exp(-40.0 * i / rate));
  }
  return x;
}

Recording recording(std::vector<float> samples, int rate = kRate) {
  Recording result{"hit.wav", {}};
  result.audio.rate = rate;
  result.audio.channels = {std::move(samples)};
  return result;
}

SpecsinganOptions small(Preset preset) {
  SpecsinganOptions options;
  options.preset = preset;
  options.device = train::Device::kCpu;
  options.rate = kRate;
  options.fft_size = 64;
  options.filters = 8;
  options.stages = 4;
  options.min_size = 12;
  return options;
}

struct Training {
  explicit Training(const SpecsinganOptions& options,
                    const std::vector<Recording>& layers = {recording(hit(1000)),
                                                            recording(hit(2500))})
      : source(make_source(layers, options)),
        recipe(make_recipe(options, source.shape.whole())),
        learner(make_learner(source, recipe, options)) {
    train::prepare_cpu(1);
  }

  Learner::Losses step(int stage, std::uint64_t seed = 0) const {
    while (learner->stage() < stage) learner->grow();
    Random random(seed);
    return learner->step({stage, 1e-3, true}, random);
  }

  Source source;
  Recipe recipe;
  std::unique_ptr<Learner> learner;
};

TEST(SpecsinganSource, IgnoresSilenceOffsetAndLevel) {
  std::vector<float> plain = hit(1000);
  plain.resize(3000);
  std::vector<float> messy(5000);
  messy.insert(messy.end(), plain.begin(), plain.end());
  for (float& sample : messy) sample = 0.25F * sample + 0.125F;
  const Source a = make_source(std::vector{recording(plain)}, small(Preset::kPaper));
  const Source b = make_source(std::vector{recording(messy)}, small(Preset::kPaper));
  EXPECT_NEAR(a.shape.frames * a.shape.hop(), 800 + 32, 32);
  EXPECT_LT(max_difference(a.levels.values(), b.levels.values()), 0.01);
  EXPECT_NEAR(rms(a.levels.values()), 1, 1e-4);
}

TEST(SpecsinganSource, KeepsTheTimingAndBalanceOfLayersAtAnyRate) {
  std::vector<float> late(4800);
  for (const float sample : sine(4800, 500, 48000, 0.1)) late.push_back(sample);
  const Source source =
      make_source(std::vector{recording(sine(400, 1000, kRate, 0.4)), recording(late, 48000)},
                  small(Preset::kDefault));
  EXPECT_EQ(source.shape.layers[0].offset, 0);
  EXPECT_NEAR(source.shape.layers[1].offset, 800, 4);
  EXPECT_NEAR(source.shape.layers[0].gain, 0.5, 0.01);
  EXPECT_NEAR(source.shape.layers[1].gain, 0.125, 0.01);
}

TEST(SpecsinganSource, SaysWhatItCutsOrCannotUse) {
  SpecsinganOptions options = small(Preset::kDefault);
  options.max_seconds = 0.05;
  const Source cut = make_source(std::vector{recording(hit(1000))}, options);
  EXPECT_EQ(cut.shape.frames, (32 + 400) / 16 + 2);
  EXPECT_THAT(cut.notes, testing::ElementsAre(HasSubstr("--max-length")));
  EXPECT_THAT([&] { make_source(std::vector(9, recording(hit(1000))), options); },
              ThrowsMessage<Error>(HasSubstr("there are 9")));
  EXPECT_THAT([&] { make_source(std::vector{recording(std::vector<float>(99))}, options); },
              ThrowsMessage<Error>(HasSubstr("is silent")));
}

TEST(SpecsinganRecipe, ThePaperPresetFollowsTheThesis) {
  SpecsinganOptions options;
  options.preset = Preset::kPaper;
  const Recipe recipe = make_recipe(options, {257, 120});
  ASSERT_EQ(recipe.stages(), 10);
  EXPECT_EQ(recipe.pyramid.front(), (GridSize{107, 50}));
  EXPECT_EQ(recipe.pyramid.back(), (GridSize{257, 120}));
  EXPECT_FALSE(recipe.has_second_critic(4));
  EXPECT_TRUE(recipe.has_second_critic(5));
  for (int stage = 1; stage < 10; ++stage) {
    EXPECT_EQ(lesson_at(recipe, (2000 * stage - 1) / 20000.0, 0).stage, stage - 1);
    EXPECT_EQ(lesson_at(recipe, 2000 * stage / 20000.0, 0).stage, stage);
  }
  EXPECT_EQ(lesson_at(recipe, 0.01, 0).learning_rate, 0.0005);
  EXPECT_EQ(lesson_at(recipe, 0.01, 7).stage, 7);
}

// The thesis gives "about 330 k parameters" and "about 4.5 MB" for the same model.
TEST(SpecsinganLearner, ThePaperPresetHasThePapersSizeAndTrainsItsTopThreeStages) {
  SpecsinganOptions options;
  options.preset = Preset::kPaper;
  options.fft_size = 64;
  options.max_seconds = 0.02;
  options.rate = 2 * kRate;
  options.min_size = 8;
  const Training training(options, {recording(hit(1000))});
  while (training.learner->stage() < 9) training.learner->grow();
  const TensorFile before = training.learner->model();
  const Learner::Losses losses = training.step(9);
  EXPECT_TRUE(std::isfinite(losses.reconstruction + losses.distance));
  EXPECT_NEAR(training.learner->parameters(true), 330'000, 5000);
  const TensorFile after = training.learner->model();
  EXPECT_NEAR(encode_tensors(after).size(), 4.5e6, 0.1e6);
  // Adam's first steps are as long as the learning rate, and there are three of them.
  for (const auto& [stage, moved] : {std::pair{9, 3e-3}, {8, 3e-4}, {7, 3e-5}, {6, 0.0}}) {
    const std::string name = block_name(stage, 0) + ".weight";
    EXPECT_NEAR(max_difference(before.tensors.at(name).values, after.tensors.at(name).values),
                moved, moved / 10);
  }
}

TEST(SpecsinganLearner, OneDnnPlaysWhatLibTorchLearned) {
  for (const Preset preset : {Preset::kDefault, Preset::kPaper}) {
    const Training training(small(preset));
    for (int stage = 0; stage < 4; ++stage) training.step(stage);
    const TensorFile file = decode_tensors(encode_tensors(training.learner->model()), "model");
    const Generator generator(Shape::read(file), file);
    Generator::Scratch scratch;
    for (const double stretch : {1.0, 0.85, 1.15}) {
      const Noise noise{5, 0.6F};
      const Grid& played = generator.run(noise, stretch, scratch);
      EXPECT_EQ(played.size().columns, std::lround(training.source.shape.frames * stretch));
      const Grid learned = training.learner->generate(noise, stretch, {.size = played.size()});
      const double snr = snr_db(played.values(), learned.values());
      RecordProperty(preset == Preset::kPaper ? "paper_db" : "default_db", static_cast<int>(snr));
      EXPECT_GT(snr, 60);
    }
  }
}

TEST(SpecsinganLearner, AWindowIsThatPartOfTheWhole) {
  const Training training(small(Preset::kDefault));
  training.step(3);
  const Grid whole = training.learner->generate({}, 1, {.size = training.source.shape.whole()});
  for (const Window window : {Window{0, 0, {9, 7}}, {11, 20, {9, 7}}, {24, 40, {9, 7}}}) {
    const Grid part = training.learner->generate({}, 1, window);
    for (int row = 0; row < 9; ++row) {
      const auto expected = whole.row(window.row + row).subspan(2UL * window.column, 14);
      EXPECT_LT(max_difference(part.row(row), expected), 1e-4);
    }
  }
}

TEST(SpecsinganLearner, ARestoredLearnerGoesOnAlike) {
  for (const Preset preset : {Preset::kDefault, Preset::kPaper}) {
    const Training first(small(preset));
    for (int stage = 0; stage < 4; ++stage) first.step(stage);
    const Training second(small(preset));
    second.learner->restore(decode_tensors(encode_tensors(first.learner->save()), "checkpoint"));
    first.step(3, 1);
    second.step(3, 1);
    EXPECT_TRUE(encode_tensors(first.learner->save()) == encode_tensors(second.learner->save()));
  }
}

TEST(SpecsinganLearner, TheCriticsLearnToTellTakesFromTheSource) {
  const Training training(small(Preset::kDefault));
  double distance = 0;
  for (int step = 0; step < 15; ++step) distance = training.step(0, step).distance;
  EXPECT_GT(distance, 0.1);
}

// The mean step in level from one cell of a spectrogram to the next in time.
double roughness(const Grid& levels) {
  double sum = 0;
  for (int row = 0; row < levels.size().rows; ++row) {
    const std::span<const float> cells = levels.row(row);
    for (std::size_t i = 1; i < cells.size(); ++i) sum += std::abs(cells[i] - cells[i - 1]);
  }
  return sum / levels.values().size();
}

// Reconstruction alone gives a blur, which the same training without critics shows.
TEST(SpecsinganLearner, TheCriticsGiveTakesTheGrainOfNoise) {
  const auto grain = [](bool critics) {
    SpecsinganOptions options = small(Preset::kDefault);
    options.stages = 2;
    options.no_critics = !critics;
    const Training training(options, {recording(white_noise(kRate / 10))});
    constexpr int kSteps = 300;
    Random random;
    for (int step = 0; step < kSteps; ++step) {
      const Lesson lesson = lesson_at(training.recipe, 1.0 * step / kSteps, 0);
      while (training.learner->stage() < lesson.stage) training.learner->grow();
      training.learner->step(lesson, random);
    }
    const Grid take =
        training.learner->generate({7, 1}, 1, {.size = training.source.shape.whole()});
    return roughness(take) / roughness(training.source.levels);
  };
  const double with_critics = grain(true);
  const double without = grain(false);
  EXPECT_NEAR(with_critics, 1, 0.3) << without;
  EXPECT_LT(without, 0.6) << with_critics;
}

TEST(SpecsinganCommand, WritesAPatchWhoseTakesAreNewAndLikeTheSource) {
  const TempFolder folder;
  const std::vector<float> source = hit(1000);
  folder.write("a: b.wav", wav_bytes({source, source}, kRate));
  const Outcome trained =
      run_thrum({"train", "specsingan", "a: b.wav", "--steps", "120", "--fft", "64", "--filters",
                 "8", "--stages", "2", "--threads", "1", "--credit", "x: y"},
                {folder.path()});
  ASSERT_EQ(trained.status, 0) << trained.err;
  EXPECT_THAT(trained.err, HasSubstr("2 of 2 stages"));
  std::vector<std::vector<float>> takes;
  for (const char* seed : {"1", "2"}) {
    const Outcome played = run_thrum({"render", "a: b.yaml", "-o", "out.wav", "--rate", "8000",
                                      "--duration", "0.1", "--seed", seed},
                                     {folder.path()});
    ASSERT_EQ(played.status, 0) << played.err;
    const std::span<const float> x = takes.emplace_back(read_audio(folder / "out.wav").mono());
    EXPECT_NEAR(decibels(rms(x) / rms(source)), 0, 6);
    EXPECT_GT(decibels(rms(x.first(200)) / rms(x.subspan(450, 200))), 12);
    EXPECT_GT(band_level_db(x, 800, 1200, kRate), band_level_db(x, 2000, 2400, kRate) + 15);
  }
  EXPECT_LT(snr_db(takes[0], takes[1]), 15);
}

}  // namespace
}  // namespace thrum::test
