#include "nodes/neural/noiseband/noiseband_model.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>

#include "base/error.h"
#include "base/limits.h"
#include "nodes/dsp/synthesis/fir_noise.h"
#include "nodes/neural/metadata.h"
#include "nodes/neural/noiseband/frame_player.h"

namespace thrum {
namespace {

constexpr std::string_view kFormat = "thrum-noiseband-1";

}  // namespace

int NoisebandShape::delay_samples() const {
  return kControlDelay + (synth == NoiseSynth::kFir ? FirNoise::delay(size) : 0);
}

void NoisebandShape::write(TensorFile& file) const {
  file.metadata["format"] = kFormat;
  file.metadata[synth == NoiseSynth::kBands ? "bands" : "taps"] = std::to_string(size);
  file.metadata["width"] = std::to_string(width);
  file.metadata["rate"] = std::to_string(rate);
  file.metadata["gain"] = fmt::format("{}", gain);
  file.metadata["controls"] = fmt::format("{}", fmt::join(controls, ","));
  file.metadata["curve_rate"] = fmt::format("{}", 1.0 * rate / kHop);
}

NoisebandShape NoisebandShape::read(const TensorFile& file) {
  check_format(file, kFormat, "thrum train noiseband");
  NoisebandShape shape;
  const bool fir = file.metadata.contains("taps");
  const std::string size_key = fir ? "taps" : "bands";
  shape.synth = fir ? NoiseSynth::kFir : NoiseSynth::kBands;
  shape.size = static_cast<int>(metadata_number(file, size_key, {1, kMaxTaps}));
  if (!(fir ? is_tap_count(shape.size) : is_band_count(shape.size)))
    refuse_metadata(file, size_key);
  shape.width = static_cast<int>(metadata_number(file, "width", {kLayerMultiple, kMaxWidth}));
  if (shape.width % kLayerMultiple != 0) refuse_metadata(file, "width");
  shape.rate = static_cast<int>(metadata_number(file, "rate", {kMinRate, kMaxModelRate}));
  shape.gain = metadata_number(file, "gain", {0, 1e6});
  std::istringstream names(file.text("controls"));
  for (std::string name; std::getline(names, name, ',');) shape.controls.push_back(name);
  if (shape.controls.empty() || shape.controls.size() > kMaxControls) {
    refuse_metadata(file, "controls");
  }
  return shape;
}

std::string curve_tensor(const std::string& control) { return "curve." + control; }

}  // namespace thrum
