#include "tests/support/example_files.h"

#include <cmath>

#include "base/error.h"
#include "nodes/neural/wavegan/wavegan_shape.h"
#include "tests/support/example_dictionary.h"
#include "tests/support/example_gesture.h"
#include "tests/support/measure.h"
#include "tests/support/noiseband_models.h"
#include "tests/support/textures.h"

namespace thrum::test {
namespace {

// 0.3 s of decaying noise and a tone.
std::vector<float> hit(int rate, std::uint64_t seed) {
  std::vector<float> x = white_noise(rate * 3 / 10, seed);
  const std::vector<float> tone = sine(static_cast<int>(x.size()), 700, rate);
  for (std::size_t i = 0; i < x.size(); ++i) {
    x[i] = (0.3F * x[i] + 0.05F * tone[i]) * std::exp(-25.0F * i / rate);
  }
  return x;
}

// The narrowest WaveGAN, with random weights.
TensorFile generator() {
  const wavegan::Shape shape{.classes = {"wood", "tin"}, .rate = 32000, .width = 1, .latent = 4};
  TensorFile file;
  shape.write(file);
  const auto add = [&](const std::string& name, std::size_t rows, std::size_t columns) {
    Tensor tensor{{rows, columns}, white_noise(rows * columns, file.tensors.size())};
    for (float& value : tensor.values) value /= std::sqrt(static_cast<float>(columns));
    file.tensors[name] = tensor;
  };
  const auto add_layer = [&](const std::string& name, int taps, std::size_t out, int in) {
    add(name + ".weight", taps * out, in);
    file.tensors[name + ".bias"] = {{out}, std::vector<float>(out)};
  };
  add("label", shape.class_count(), shape.frames(0));
  add_layer("dense", 1, std::size_t{1} * shape.frames(0) * shape.channels(0), shape.latent);
  for (int i = 0; i < shape.layers; ++i) {
    add_layer(wavegan::layer_name(i), wavegan::kKernel, shape.channels(i + 1), shape.inputs(i));
  }
  return file;
}

}  // namespace

std::string example_file(const std::string& name) {
  if (name == "noiseband.safetensors") {
    return encode_tensors(random_noiseband_model(NoiseSynth::kBands, 2048));
  }
  if (name == "fir.safetensors")
    return encode_tensors(random_noiseband_model(NoiseSynth::kFir, 64));
  if (name == "generator.safetensors") return encode_tensors(generator());
  if (name == "sample.wav") return wav_bytes({hit(44100, 1), hit(44100, 2)}, 44100);
  if (name == "hits.safetensors") return encode_dictionary(example_dictionary(44100, 2));
  if (name == "grains.safetensors") return encode_grain_table(example_grains(44100 * 3 / 10));
  if (name == "sms.safetensors") return encode_spectral_model(example_spectral_model());
  if (name == "cry.gesture") return gesture::encode(example_gesture());
  throw Error("examples have no file '" + name + "'");
}

}  // namespace thrum::test
