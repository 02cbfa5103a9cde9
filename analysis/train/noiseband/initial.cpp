#include "analysis/train/noiseband/initial.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/train/mrstft.h"
#include "analysis/train/noiseband/features.h"
#include "nodes/dsp/synthesis/noise_bank.h"

namespace thrum::train {
namespace {

constexpr double kLongestMemoryFrames = 1000;

void add_dense(TensorFile& file, const std::string& name, std::size_t outputs, std::size_t inputs,
               std::size_t fan_in, Random& random) {
  const auto draw = [&](std::size_t count) {
    std::vector<float> values(count);
    for (float& value : values) value = random.bipolar() / std::sqrt(fan_in);
    return values;
  };
  file.tensors[name + ".weight"] = {{outputs, inputs}, draw(outputs * inputs)};
  file.tensors[name + ".bias"] = {{outputs}, draw(outputs)};
}

void add_layer(TensorFile& file, const std::string& name, std::size_t width, std::size_t inputs,
               Random& random) {
  add_dense(file, name, width, inputs, inputs, random);
  file.tensors[name + ".scale"] = {{width}, std::vector<float>(width, 1)};
  file.tensors[name + ".shift"] = {{width}, std::vector<float>(width)};
}

// The memories are the "chrono" initialisation of Tallec and Ollivier, "Can recurrent neural
// networks warp time?".
void inform(TensorFile& file, const NoisebandShape& shape, Random& random) {
  for (std::size_t control = 0; control < shape.controls.size(); ++control) {
    const std::string name = fmt::format("control{}", control);
    for (int i = 0; i < shape.width; ++i) {
      file.tensors[name + ".bias"].values[i] =
          -file.tensors[name + ".weight"].values[i] * random.uniform();
    }
  }
  for (int i = 0; i < shape.width; ++i) {
    file.tensors["gru_state.bias"].values[shape.width + i] =
        random.uniform(-1, std::log(kLongestMemoryFrames));
  }
}

// Each output's frequency, as a fraction of the sample rate.
std::vector<double> output_frequencies(const NoisebandShape& shape) {
  const bool fir = shape.synth == NoiseSynth::kFir;
  const std::vector<double> edges = fir ? std::vector<double>() : band_edges(shape.size);
  std::vector<double> frequencies(shape.outputs());
  for (int i = 0; i < shape.outputs(); ++i) {
    frequencies[i] = fir ? 1.0 * i / shape.size : (edges[i] + edges[i + 1]) / 2;
  }
  return frequencies;
}

// The inverse of equation 7.4.
float logit_of(float amplitude) {
  const float sigmoid = std::pow(std::min(amplitude, 1.8F) / 2, 1 / std::numbers::ln10_v<float>);
  return std::log(sigmoid / (1 - sigmoid));
}

}  // namespace

TensorFile initial_weights(const NoisebandShape& shape, bool informed, Random random) {
  const std::size_t width = shape.width;
  const std::size_t count = shape.controls.size();
  TensorFile file;
  for (std::size_t i = 0; i < count; ++i) {
    add_layer(file, fmt::format("control{}", i), width, 1, random);
  }
  add_dense(file, "gru_input", 3 * width, count * width, width, random);
  add_dense(file, "gru_state", 3 * width, width, width, random);
  for (int i = 0; i < kOutputLayers; ++i) {
    add_layer(file, fmt::format("layer{}", i), width, width + (i == 0 ? count : 0), random);
  }
  add_dense(file, "output", shape.outputs(), width, width, random);
  if (informed) inform(file, shape, random);
  return file;
}

std::vector<float> spectrum_logits(const NoisebandShape& shape, std::span<const float> sound,
                                   std::span<const int> frames) {
  constexpr int kSize = 1024;
  // The logits are averaged, and the geometric mean of noise's magnitudes lies under their RMS.
  constexpr double kRmsOverGeometricMean = 1.335;
  // Under the loss's floor there is no gradient to come back on.
  const float least = kMagnitudeFloor / (2 * std::sqrt(0.375F * kSize));
  const double rms_at_one = shape.synth == NoiseSynth::kFir
                                ? kFirNoisePeak * std::numbers::inv_sqrt3
                                : NoiseBank::shared(shape.size)->total_rms();
  const std::vector<double> frequencies = output_frequencies(shape);
  Spectrometer spectrometer(kSize);
  std::vector<float> bin_logits(kSize / 2 + 1);
  std::vector<float> logits;
  logits.reserve(frames.size() * frequencies.size());
  for (const int frame : frames) {
    std::ranges::transform(
        spectrometer.at(sound, frame * kHop), bin_logits.begin(), [&](float bin) {
          return logit_of(std::max(bin, least) * kRmsOverGeometricMean / rms_at_one);
        });
    for (const double frequency : frequencies) {
      const int bin = std::min<int>(frequency * kSize, kSize / 2 - 1);
      logits.push_back(std::lerp(bin_logits[bin], bin_logits[bin + 1], frequency * kSize - bin));
    }
  }
  return logits;
}

}  // namespace thrum::train
