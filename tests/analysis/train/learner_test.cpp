// The nodes against LibTorch's forward pass, and the hand-written gradients against its autograd.
#include "analysis/train/noiseband/learner.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>

#include "analysis/train/mrstft.h"
#include "analysis/train/noiseband/initial.h"
#include "analysis/train/torch/cpu.h"
#include "nodes/neural/noiseband/frame_player.h"
#include "tests/support/measure.h"
#include "tests/support/noiseband_models.h"
#include "tests/support/play.h"

namespace thrum::train {
namespace {

using test::Samples;

class Learning : public testing::Test {
 protected:
  void SetUp() override { prepare_cpu(2); }
};

// Plays random controls through a node and through the trainer, and returns how far their
// difference lies under the sound.
double match_db(NoiseSynth synth, int size, int width) {
  constexpr int kFrames = 400;
  const TensorFile file = test::random_noiseband_model(synth, size, width);
  const NoisebandShape shape = NoisebandShape::read(file);
  test::Playing how{.rate = 44100, .files = {{"m.safetensors", encode_tensors(file)}}};
  how.audio = {test::white_noise(kFrames * kHop, 1), test::sine(kFrames * kHop, 9, 44100)};
  const bool fir = synth == NoiseSynth::kFir;
  const Samples played = test::play(
      fmt::format(
          "inputs: {{a: {{type: audio}}, b: {{type: audio}}}}\noutputs: {{out: n}}\n"
          "nodes: {{n: {{{}, file: m.safetensors, controls: [abs(a), abs(b)]}}}}",
          fir ? "type: fir_noise_net, noise_seed: 5" : "type: noiseband_net, loop_start: 0.75"),
      kFrames * kHop, how)[0];

  Batch batch{.chunks = 1, .frames = kFrames, .starts = Samples(width), .loop_frames = {3072}};
  Random noise(5);
  for (int frame = 0; frame < kFrames; ++frame) {
    for (const Samples& control : how.audio) {
      batch.controls.push_back(std::abs(control[std::max(0, frame * kHop - kControlDelay)]));
    }
    for (int i = 0; i < kHop; ++i) batch.noise.push_back(noise.bipolar());
  }
  Samples expected = make_learner(shape, file, {.plain = true})->render(batch);
  for (float& sample : expected) sample *= shape.gain;
  const int delay = shape.delay_samples() - kControlDelay;
  const int length = (kFrames - 1) * kHop - delay;
  return test::snr_db(std::span(played).subspan(delay, length), std::span(expected).first(length));
}

TEST_F(Learning, NodesMatchTheTrainersForwardPass) {
  const std::vector<std::tuple<NoiseSynth, int, int>> models{{NoiseSynth::kBands, 2048, 128},
                                                             {NoiseSynth::kBands, 64, 48},
                                                             {NoiseSynth::kFir, 1024, 128},
                                                             {NoiseSynth::kFir, 128, 16}};
  for (const auto& [synth, size, width] : models) {
    const double match = match_db(synth, size, width);
    RecordProperty(fmt::format("match_db_{}", size), fmt::format("{:.1f}", match));
    EXPECT_GT(match, 60) << size;
  }
}

TEST_F(Learning, HasTheParameterCountsOfTheThesis) {
  const auto count = [](std::vector<std::string> controls) {
    std::size_t sum = 0;
    for (const auto& entry :
         initial_weights({.controls = std::move(controls)}, false, Random()).tensors) {
      sum += entry.second.values.size();
    }
    return sum;
  };
  EXPECT_EQ(count({"loudness", "centroid"}), 464'000U);
  EXPECT_EQ(count({"loudness"}) / 1000, 414U);
}

Batch random_batch(int width) {
  constexpr int kFrames = 132;
  constexpr int kSamples = 2 * kFrames * kHop;
  Samples taper = test::sine(kSamples, 3, 44100, 0.4);
  for (float& gain : taper) gain += 0.6F;
  return {2,
          kFrames,
          test::white_noise(4 * kFrames, 1),
          test::white_noise(2 * width, 2),
          {7, 4090},
          test::white_noise(kSamples, 3),
          test::white_noise(kSamples, 4),
          taper};
}

TEST_F(Learning, HandWrittenGradientsMatchAutograd) {
  for (const auto& [synth, size] :
       {std::pair{NoiseSynth::kBands, 2048}, {NoiseSynth::kBands, 64}, {NoiseSynth::kFir, 256}}) {
    const TensorFile file = test::random_noiseband_model(synth, size, 32);
    const NoisebandShape shape = NoisebandShape::read(file);
    const auto fast = make_learner(shape, file, {.preconditioned = true});
    const auto plain = make_learner(shape, file, {.plain = true, .preconditioned = true});
    const Batch batch = random_batch(32);
    EXPECT_NEAR(fast->measure(batch).loss, plain->measure(batch).loss, 1e-3);
    const TensorFile found = fast->gradients();
    for (const auto& [name, expected] : plain->gradients().tensors) {
      EXPECT_GT(test::snr_db(found.tensors.at(name).values, expected.values), 40) << size << name;
    }
  }
}

TEST_F(Learning, LossOfAScaledCopyHasItsClosedForm) {
  const Samples target = test::white_noise(8192);
  Samples made = target;
  for (float& sample : made) sample *= 0.25F;
  Samples gradient(made.size());
  ConvergenceNorms norms(0);
  EXPECT_NEAR(Mrstft(2, 4096).measure(made, target, norms, gradient), 0.75 + std::log(4), 1e-3);
}

}  // namespace
}  // namespace thrum::train
