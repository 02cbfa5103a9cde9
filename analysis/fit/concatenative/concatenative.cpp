#include "analysis/fit/concatenative/concatenative.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/fit/concatenative/grains.h"
#include "analysis/recordings/source.h"
#include "base/yaml/yaml_text.h"

namespace thrum {
namespace {

constexpr double kContinuitySeconds = 0.05;

constexpr const char* kInputs =
    "  level:      {{default: 1, min: 0, max: 2, about: 1 is the level of the recording}}\n"
    "  pitch:      {{default: 1, min: 0.5, max: 2, about: Higher is smaller and quicker}}\n"
    "  continuity: {{default: {}, min: 0, max: 1, about: Seconds that play on after each join}}\n";

constexpr const char* kNode = R"(
nodes:
  grains:
    type: concatenative
    file: {}
    grains: {}
    continuity: continuity
    pitch: pitch
    gain: level * {}
)";

// Brings the peak just under full scale, where 16 bits lose least. Returns the gain that undoes it.
double normalise(Audio& audio) {
  float peak = 0;
  for (const std::vector<float>& channel : audio.channels) {
    for (const float sample : channel) peak = std::max(peak, std::abs(sample));
  }
  const double gain = round_to_digits(peak * 1.02, 3);
  for (std::vector<float>& channel : audio.channels) {
    for (float& sample : channel) sample /= gain;
  }
  return gain;
}

std::string ending(const texture::Source& source) {
  if (source.audio.channels.size() == 1) {
    return texture::tone_node("tone", "grains", source) + "\noutputs:\n  out: tone\n";
  }
  return texture::tone_node("tone_left", "grains.left", source) +
         texture::tone_node("tone_right", "grains.right", source) +
         "\noutputs:\n  left: tone_left\n  right: tone_right\n";
}

}  // namespace

FitResult fit_concatenative(std::span<const Recording> recordings,
                            const ConcatenativeOptions& options, const FitProgress& progress) {
  texture::Source source = texture::join_recordings(recordings);
  const bool plain = options.joins == ConcatenativeOptions::Joins::kPlain;
  const texture::Grains grains =
      texture::find_grains(source.mono, source.audio.rate, plain, progress);
  const std::string sound_file = asset_name(options.patch_path, "-grains.flac");
  const std::string table_file = asset_name(options.patch_path, "-grains.safetensors");
  const double gain = normalise(source.audio);

  FitResult result;
  result.patch =
      texture::patch_opening(options.patch_path, "The grains of " + source.name,
                             fmt::format(kInputs, plain ? 0 : kContinuitySeconds)) +
      fmt::format(kNode, yaml_scalar(sound_file), yaml_scalar(table_file), with_digits(gain, 3)) +
      ending(source);
  result.report = source.notes;
  result.report.push_back(fmt::format(
      "cut {} grains of {:.0f} ms; {:.0f} % start on a transient, where no join falls",
      grains.table.halves() - GrainTable::kHopsPerHalf,
      2000 * grains.table.half_frames() / source.audio.rate, 100 * grains.protected_share));
  result.report.emplace_back("the patch holds the recording itself, so its licence applies");
  result.assets = {{sound_file, std::move(source.audio), SampleFormat::kPcm16}};
  result.byte_assets = {{table_file, encode_grain_table(grains.table)}};
  return result;
}

}  // namespace thrum
