#include "nodes/texture/spectral_model.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/audio/tensors.h"
#include "base/error.h"

namespace thrum {
namespace {

constexpr const char* kFormat = "thrum sms 1";
constexpr std::size_t kBands = SpectralModel::kBands;

// Levels are stored as square roots, which 16 bits hold well down to -160 dB.
Tensor roots_of(std::vector<float> levels, std::size_t frames) {
  for (float& level : levels) level = std::sqrt(level);
  const std::size_t columns = levels.size() / frames;
  return {{frames, columns}, std::move(levels), TensorType::kF16};
}

std::vector<float> squares_of(std::vector<float> roots) {
  for (float& root : roots) root *= root;
  return roots;
}

bool within(const std::vector<float>& values, float low, float high) {
  return std::ranges::all_of(values, [&](float x) { return x >= low && x <= high; });
}

}  // namespace

std::string encode_spectral_model(const SpectralModel& model) {
  const std::size_t frames = model.frames();
  TensorFile file{.metadata = {{"format", kFormat}}};
  file.tensors["hop_seconds"] = {{1}, {static_cast<float>(model.hop_seconds)}};
  file.tensors["freq_hz"] = {{frames, static_cast<std::size_t>(model.slots)}, model.freqs_hz};
  file.tensors["root_amplitude"] = roots_of(model.amplitudes, frames);
  file.tensors["root_noise"] = roots_of(model.noise, frames);
  return encode_tensors(file);
}

SpectralModel decode_spectral_model(std::string_view bytes, const std::string& path) {
  const TensorFile file = decode_tensors(bytes, path);
  const auto require = [&](bool holds, std::string_view cause) {
    if (!holds) throw Error(fmt::format("'{}' is not a spectral model: {}", path, cause));
  };
  require(file.metadata.contains("format") && file.text("format") == kFormat,
          "its 'format' is missing or of another kind");
  const Tensor& freqs = file.tensor("freq_hz", {TensorFile::kAnySize, TensorFile::kAnySize});
  const std::size_t frames = freqs.shape[0];
  const std::size_t slots = freqs.shape[1];
  require(frames >= SpectralModel::kMinFrames, "it has too few frames");
  require(slots <= SpectralModel::kMaxSlots, "it has too many tracks at once");
  SpectralModel model{
      .hop_seconds = file.tensor("hop_seconds", {1}).values[0],
      .slots = static_cast<int>(slots),
      .freqs_hz = freqs.values,
      .amplitudes = squares_of(file.tensor("root_amplitude", {frames, slots}).values),
      .noise = squares_of(file.tensor("root_noise", {frames, kBands}).values)};
  require(model.hop_seconds >= 0.001 && model.hop_seconds <= 1, "its hop is out of range");
  require(within(model.freqs_hz, 0, 1e5F), "a frequency is out of range");
  require(within(model.amplitudes, 0, 1e5F) && within(model.noise, 0, 1e5F), "a level is too high");
  return model;
}

}  // namespace thrum
