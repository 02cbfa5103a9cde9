// The nodes that play trained models. tests/analysis/train holds them to the trainer's forward
// pass.
#include <gmock/gmock.h>

#include <cmath>

#include "base/files/files.h"
#include "nodes/dsp/neural/dense.h"
#include "nodes/registry.h"
#include "tests/support/files.h"
#include "tests/support/measure.h"
#include "tests/support/noiseband_models.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

using testing::HasSubstr;

TensorFile small_model() { return random_noiseband_model(NoiseSynth::kBands, 2048); }

std::string error_for(const std::string& bytes,
                      const std::string& node = "type: noiseband_net, controls: [0, 1]") {
  return compile_error("nodes: {n: {file: m.safetensors, " + node + "}}\noutputs: {out: n}",
                       {.files = {{"m.safetensors", bytes}}});
}

TEST(Dense, MatchesAPlainLoopAtAnySize) {
  for (const auto& [outputs, inputs, rows] : {std::tuple{48, 19, 7}, {33, 1, 1}, {64, 130, 4}}) {
    const Samples weights = white_noise(outputs * inputs, 1);
    const Samples bias = white_noise(outputs, 2);
    const Samples in = white_noise(rows * inputs, 3);
    const Dense dense(weights, outputs, bias);
    Samples out(rows * dense.outputs());
    dense.apply(in.data(), rows, out.data());
    for (int i = 0; i < rows * outputs; ++i) {
      double sum = bias[i % outputs];
      for (int k = 0; k < inputs; ++k) {
        sum += weights[i % outputs * inputs + k] * in[i / outputs * inputs + k];
      }
      EXPECT_NEAR(out[i / outputs * dense.outputs() + i % outputs], sum, 1e-5);
    }
  }
}

TEST(Dense, WeightsThatFitHalvesGiveTheSameBits) {
  constexpr int kInputs = 19;
  constexpr int kOutputs = 48;
  Samples weights = white_noise(kOutputs * kInputs, 1);
  weights[3] = 1e-6F;  // a subnormal half
  for (float& weight : weights) weight = from_half(to_half(weight));
  // One value that no half holds keeps all as floats. It reaches only the last output.
  Samples odd = weights;
  odd.back() = 0.1F;
  const Samples in = white_noise(5 * kInputs, 2);
  Samples from_halves(5 * kOutputs);
  Samples from_floats(5 * kOutputs);
  Dense(weights, kOutputs).apply(in.data(), 5, from_halves.data());
  Dense(odd, kOutputs).apply(in.data(), 5, from_floats.data());
  for (int i = 0; i < 5 * kOutputs; ++i) {
    EXPECT_EQ(from_halves[i] == from_floats[i], i % kOutputs != kOutputs - 1) << i;
  }
}

TEST(Dense, AmplitudesFollowEquation74) {
  const Samples logits{-1e30F, -40, -12, -1, 0, 0.5F, 9, 1e30F};
  Samples amplitudes(logits.size());
  to_amplitudes(logits, amplitudes.data());
  for (std::size_t i = 0; i < logits.size(); ++i) {
    const double sigmoid = 1 / (1 + std::exp(-static_cast<double>(logits[i])));
    EXPECT_NEAR(amplitudes[i] / (2 * std::pow(sigmoid, std::log(10)) + 1e-18), 1, 1e-5);
  }
}

TEST(NoisebandNet, PlaysTheSameWaveAtAnotherRate) {
  Playing how{.rate = 44100, .files = {{"m.safetensors", encode_tensors(small_model())}}};
  const std::string node = "type: noiseband_net, file: m.safetensors, controls: [0.3, 0.6]";
  const Samples own = play_node(node, 44100, how);
  how.rate = 48000;
  const Samples converted = play_node(node, 48000, how);
  for (const double freq_hz : {100, 3000, 18000}) {
    const std::complex<double> ratio =
        spectrum_at(converted, freq_hz, 48000) / spectrum_at(own, freq_hz, 44100);
    EXPECT_LT(std::abs(ratio * (44100.0 / 48000) - 1.0), 0.05) << freq_hz;
  }
}

TEST(NoisebandNet, NamesWhatIsWrongWithAModel) {
  const std::string bytes = encode_tensors(small_model());
  EXPECT_EQ(error_for(bytes), "");
  for (const std::size_t size : {std::size_t{3}, std::size_t{100}, bytes.size() - 1}) {
    EXPECT_THAT(error_for(bytes.substr(0, size)), HasSubstr("m.safetensors")) << size;
  }
  EXPECT_THAT(error_for(encode_tensors({})), HasSubstr("is not a model from"));
  EXPECT_THAT(error_for(bytes, "type: noiseband_net, controls: [1]"),
              HasSubstr("takes 2 controls (loudness, centroid), but the patch gives 1"));
  EXPECT_THAT(error_for(bytes, "type: fir_noise_net, controls: [0, 1]"),
              HasSubstr("is a model for the node noiseband_net"));
  EXPECT_THAT(error_for(bytes, "type: stored_curve, control: 3"), HasSubstr("has no control 3"));
  const std::vector<std::array<std::string, 3>> edits{
      {"format", "thrum-noiseband-2", "needs a later version"},
      {"width", "32", "control0."},
      {"width", "17", "its 'width' cannot be '17'"},
      {"bands", "1024", "output."},
      {"bands", "1000", "its 'bands' cannot be"},
      {"rate", "96000", "its 'rate' cannot be"},
      {"gain", "nan", "its 'gain' cannot be"},
      {"controls", "", "its 'controls' cannot be"}};
  for (const auto& [key, value, message] : edits) {
    TensorFile file = small_model();
    file.metadata[key] = value;
    EXPECT_THAT(error_for(encode_tensors(file)), HasSubstr(message));
  }
}

TEST(NoisebandNet, TheLibrarysPatchesSoundAndGiveCredit) {
  for (const std::string name : {"knocks", "thunder", "hand-saw"}) {
    for (const std::string kind : {"", ".resynth", ".follow"}) {
      const std::string path =
          source_path("patches/neural") / std::string(name).append(kind).append(".yaml");
      EXPECT_THAT(read_file(path), HasSubstr("freesound.org"));
      Instance instance(compile_file(path, builtin_nodes(), {}));
      Playing how;
      if (kind == ".follow") how.audio = {sine(12000, 1000, 48000, 0.1)};
      EXPECT_THAT(rms(play(instance, 12000, how)[0]),
                  testing::AllOf(testing::Gt(0.001), testing::Lt(0.7)))
          << path;
    }
  }
}

TEST(StoredCurve, PlaysAtItsSpeedFromItsStartAndHoldsOrLoops) {
  const Playing how{.rate = 44100, .files = {{"m.safetensors", encode_tensors(small_model())}}};
  const std::string node = "type: stored_curve, file: m.safetensors, ";
  const Samples fast = play_node(node + "speed: 2, start: 0.1", 20000, how);
  EXPECT_NEAR(fast[1001], (4410 + 2002) / 32000.0, 1e-6);
  EXPECT_FLOAT_EQ(fast.back(), 0.999F);
  const Samples looped = play_node(node + "control: 2, loop: true", 40000, how);
  EXPECT_NEAR(looped[32000 + 320], 0.989, 1e-6);
}

}  // namespace
}  // namespace thrum::test
