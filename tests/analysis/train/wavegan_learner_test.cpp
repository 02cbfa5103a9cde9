// WaveGAN's networks and losses, and the player against LibTorch.
#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

#include "analysis/train/wavegan/band_loss.h"
#include "analysis/train/wavegan/learner.h"
#include "nodes/neural/wavegan/wavegan.h"
#include "plain_wavegan.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using namespace wavegan;
using train::Preset;

constexpr int kRate = 16000;

struct Choices {
  Preset preset = Preset::kDefault;
  bool hifi = false;
  std::optional<int> length = kMinLength;
  std::optional<int> width = 2;
  Upsampling upsampling = Upsampling::kZeros;
  int classes = 2;
};

Recipe recipe_of(const Choices& choices) {
  train::WaveganOptions options;
  options.preset = choices.preset;
  options.hifi = choices.hifi;
  options.length = choices.length;
  options.width = choices.width;
  options.upsampling = choices.upsampling;
  options.rate = kRate;
  options.batch = 2;
  options.precision = train::Precision::kFloat32;
  Dataset data{.rate = kRate, .length = recipe_for(options).shape.length};
  for (int i = 0; i < choices.classes; ++i) {
    data.classes.push_back(std::to_string(i));
    data.sounds.emplace_back(i + 1);
  }
  return recipe_for(options, data);
}

std::unique_ptr<Learner> learner_of(const Recipe& recipe) {
  return make_learner(recipe, train::Device::kCpu, Random(1));
}

// A class of a hum, and one of a hiss and a whistle.
Dataset two_classes(int length) {
  std::vector<float> hiss = white_noise(length);
  for (float& sample : hiss) sample *= 0.3F;
  return {.rate = kRate,
          .length = length,
          .sounds = {{sine(length, 200, kRate, 0.5)}, {hiss, sine(length, 3000, kRate, 0.5)}}};
}

void expect_player_like(Networks& networks, const Recipe& recipe) {
  const TensorFile file = decode_tensors(encode_tensors(networks.model()), "model");
  const TakeRequest request{.seed = 7, .from_class = 1, .to_class = 0, .blend = 0.3F};
  const std::vector<float> take = load_wavegan(file)->maker()->make(request);
  const Batch batch = batch_for(recipe.shape, request);
  ASSERT_THAT(rms(take), testing::AllOf(testing::Gt(1e-5), testing::Lt(0.9)));
  EXPECT_GT(snr_db(take, networks.generate(batch)), 80);
  EXPECT_GT(snr_db(take, plain_wavegan(file)(batch)), 80);
}

void expect_player_like_libtorch(const Recipe& recipe) {
  const Dataset data = two_classes(recipe.shape.length);
  const Batches batches(recipe, data);
  const auto learner = learner_of(recipe);
  Random random;
  // Two steps take every bias and every statistic away from its first value.
  for (int step = 0; step < 2; ++step) learner->reconstruct(batches.draw(random, true), 0.003);
  expect_player_like(*learner, recipe);
}

TEST(WaveganPlayer, MatchesLibTorchWithJitter) {
  for (const int length : {8192, 65536}) {
    const Recipe recipe =
        recipe_of({.preset = Preset::kAdversarial, .hifi = true, .length = length});
    ASSERT_GT(recipe.shape.jitter, 0);
    const Dataset data = two_classes(length);
    const auto learner = make_adversarial_learner(recipe, data, train::Device::kCpu, Random(1));
    Random random;
    learner->step(0, Batches(recipe, data).draw_varied(random), random, {0.003, 0.003});
    expect_player_like(*learner, recipe);
  }
}

TEST(WaveganPlayer, MatchesLibTorchWithEveryUpsamplingAndPreset) {
  for (const std::string_view& name : kUpsamplingNames) {
    SCOPED_TRACE(name);
    const auto kind = static_cast<Upsampling>(&name - kUpsamplingNames.data());
    expect_player_like_libtorch(recipe_of({.width = 3, .upsampling = kind}));
    expect_player_like_libtorch(recipe_of({.preset = Preset::kPaper, .upsampling = kind}));
    expect_player_like_libtorch(
        recipe_of({.preset = Preset::kPaper, .length = 32768, .upsampling = kind}));
  }
}

TEST(WaveganPlayer, MatchesLibTorchAtEveryLength) {
  for (const int length : {16384, 32768, 65536}) {
    SCOPED_TRACE(length);
    expect_player_like_libtorch(recipe_of({.length = length}));
    expect_player_like_libtorch(recipe_of({.preset = Preset::kPaper, .length = length}));
  }
}

// Only these are wide enough for Winograd's tiles.
TEST(WaveganPlayer, MatchesLibTorchInWideLayers) {
  expect_player_like_libtorch(recipe_of({.width = 16}));
  expect_player_like_libtorch(recipe_of({.preset = Preset::kPaper, .width = 17}));
}

TEST(WaveganPaper, TheKnockingGeneratorHas73MillionParameters) {
  const Recipe recipe =
      recipe_of({.preset = Preset::kPaper, .length = {}, .width = {}, .classes = 5});
  EXPECT_EQ(recipe.shape.length, 65536);
  EXPECT_EQ(learner_of(recipe)->sizes().generator / 1'000'000, 73);
}

// Kong, Kim and Bae's discriminators have 70.7 M, to which the classes add embeddings.
TEST(WaveganPaper, TheFootstepNetworksHaveTheirSizes) {
  const Learner::Sizes sizes =
      learner_of(recipe_of({.preset = Preset::kPaper, .hifi = true, .width = {}, .classes = 7}))
          ->sizes();
  const int kernels = 25 * (1025 * 512 + 512 * 256 + 256 * 128 + 128 * 64 + 64);
  EXPECT_NEAR(sizes.generator, 101 * 8192 + kernels, 10'000);
  EXPECT_NEAR(sizes.critic - 141 * (6 * 8192 + 4096 + 2048), 70.7e6, 0.1e6);
}

class WaveganContest : public testing::TestWithParam<std::tuple<Preset, bool>> {};

INSTANTIATE_TEST_SUITE_P(Both, WaveganContest,
                         testing::Combine(testing::Values(Preset::kDefault, Preset::kPaper),
                                          testing::Bool()));

TEST_P(WaveganContest, EachSideLowersItsOwnLoss) {
  const Recipe recipe = recipe_of({std::get<0>(GetParam()), std::get<1>(GetParam())});
  const Dataset data = two_classes(recipe.shape.length);
  const auto learner = learner_of(recipe);
  Random random;
  const Batch batch = Batches(recipe, data).draw(random, false);
  const auto critic_step = [&] {
    Random same;
    return learner->train_critic(batch, same, 0.002);
  };
  const auto generator_step = [&] {
    Random same;
    return learner->train_generator(batch, same, 0.002).adversarial;
  };
  const double untrained = critic_step();
  for (int step = 0; step < 8; ++step) critic_step();
  EXPECT_LT(critic_step(), untrained);
  const double caught = generator_step();
  for (int step = 0; step < 5; ++step) generator_step();
  EXPECT_LT(generator_step(), caught);
}

// The generator's gradient is derived from the discriminators', and passes adjoints that are
// written out. With the discriminators held still, it must be that of the generator's own loss.
TEST(WaveganAdversarial, EachSideLowersItsOwnLoss) {
  const Recipe recipe = recipe_of({.preset = Preset::kAdversarial, .hifi = true});
  const Dataset data = two_classes(recipe.shape.length);
  const auto learner = make_adversarial_learner(recipe, data, train::Device::kCpu, Random(1));
  Random random;
  const Batch batch = Batches(recipe, data).draw_varied(random);
  const auto after = [&](int steps, AdversarialLearner::Rates rates) {
    AdversarialLearner::Losses losses;
    for (int step = 0; step < steps; ++step) {
      Random same;
      losses = learner->step(step + 1, batch, same, rates);
    }
    return losses;
  };
  after(7, {.critic = 0.001});
  const AdversarialLearner::Losses caught = after(1, {});
  EXPECT_LT(caught.critic, 0.8 * std::log(2));
  EXPECT_LT(after(25, {.generator = 0.001}).generator, 0.9 * caught.generator);
}

TEST(WaveganAdversarial, ARestoredLearnerGoesOnAlike) {
  const Recipe recipe = recipe_of({.preset = Preset::kAdversarial});
  const Dataset data = two_classes(recipe.shape.length);
  const auto step = [&](AdversarialLearner& learner, int index) {
    Random random(index);
    learner.step(index, Batches(recipe, data).draw_varied(random), random, {0.001, 0.001});
    return encode_tensors(learner.save());
  };
  const auto first = make_adversarial_learner(recipe, data, train::Device::kCpu, Random(1));
  const auto second = make_adversarial_learner(recipe, data, train::Device::kCpu, Random(2));
  second->restore(decode_tensors(step(*first, 0), "checkpoint"));
  EXPECT_TRUE(step(*first, 1) == step(*second, 1));
}

TEST(WaveganBatches, VariedRecordingsDifferInPitchByUpToASemitone) {
  Recipe recipe = recipe_of({.preset = Preset::kAdversarial, .classes = 1});
  recipe.batch = 40;
  const Dataset data{
      .rate = kRate, .length = kMinLength, .sounds = {{sine(kMinLength, 1000, kRate)}}};
  Random random;
  const Batch batch = Batches(recipe, data).draw_varied(random);
  std::vector<double> semitones;
  for (int example = 0; example < recipe.batch; ++example) {
    const float* x = &batch.sounds[example * kMinLength];
    int rises = 0;
    for (int i = 0; i < kRate / 4; ++i) rises += x[i] < 0 && x[i + 1] >= 0 ? 1 : 0;
    semitones.push_back(12 * std::log2(rises / 250.0));
  }
  EXPECT_THAT(std::ranges::min(semitones), testing::DoubleNear(-0.9, 0.2));
  EXPECT_THAT(std::ranges::max(semitones), testing::DoubleNear(0.9, 0.2));
}

TEST(BandLoss, IsBlindToPolarityButNotToLevel) {
  BandLoss loss(1, kMinLength, kRate);
  const std::vector<float> target = white_noise(kMinLength);
  std::vector<float> gradient(kMinLength);
  const auto at_gain = [&](float gain) {
    std::vector<float> made = target;
    for (float& sample : made) sample *= gain;
    return loss.measure(made, target, gradient);
  };
  EXPECT_EQ(at_gain(-1), 0);
  // The logarithm of the gain, and twice the change in its root.
  EXPECT_NEAR(at_gain(4), std::log(4) + 2, 1e-3);
}

TEST(BandLoss, HasTheGradientOfFiniteDifferences) {
  BandLoss loss(2, kMinLength, kRate);
  const std::vector<float> target = white_noise(2 * kMinLength, 1);
  const std::vector<float> made = white_noise(2 * kMinLength, 2);
  std::vector<float> gradient(made.size());
  loss.measure(made, target, gradient);
  const auto moved = [&](float distance) {
    std::vector<float> x = made;
    for (std::size_t i = 0; i < x.size(); ++i) x[i] += distance * gradient[i];
    std::vector<float> unused(x.size());
    return loss.measure(x, target, unused);
  };
  const double slope = std::inner_product(gradient.begin(), gradient.end(), gradient.begin(), 0.0);
  EXPECT_NEAR((moved(0.1F) - moved(-0.1F)) / 0.2 / slope, 1, 0.02);
}

}  // namespace
}  // namespace thrum::test
