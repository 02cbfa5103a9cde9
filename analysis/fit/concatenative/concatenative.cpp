#include "analysis/fit/concatenative/concatenative.h"

#include <fmt/core.h>

#include "analysis/fit/brightness.h"
#include "analysis/fit/concatenative/grains.h"
#include "analysis/recordings/source.h"
#include "base/audio/levels.h"
#include "base/yaml/yaml_text.h"

namespace thrum {
namespace {

constexpr double kContinuitySeconds = 0.05;

// Brings the peak just under full scale, where 16 bits lose least. Returns the gain that undoes it.
double normalise(Audio& audio) {
  const double gain = round_to_digits(peak_of(audio) * 1.02, 3);
  for (std::vector<float>& channel : audio.channels) {
    for (float& sample : channel) sample /= gain;
  }
  return gain;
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

  PatchWriter patch(asset_name(options.patch_path, ""), "The grains of " + source.name);
  patch.number("level", 1, {0, 2}, "1 is the level of the recording");
  patch.number("pitch", 1, {0.5, 2}, "Higher is smaller and quicker");
  patch.number("continuity", plain ? 0 : kContinuitySeconds, {0, 1},
               "Seconds that play on after each join");
  patch.node("grains", "concatenative",
             {{"file", yaml_scalar(sound_file)},
              {"grains", yaml_scalar(table_file)},
              {"continuity", "continuity"},
              {"pitch", "pitch"},
              {"gain", "level * " + with_digits(gain, 3)}});
  finish_with_brightness(patch, "grains", source.audio.channels.size() == 2, source.mono,
                         source.audio.rate);

  FitResult result;
  result.patch = patch.text();
  result.report = source.notes;
  result.report.push_back(fmt::format(
      "cut {} grains of {:.0f} ms; {:.0f} % start on a transient and are never crossfaded into",
      grains.table.halves() - GrainTable::kHopsPerHalf,
      2000 * grains.table.half_frames() / source.audio.rate, 100 * grains.protected_share));
  result.report.emplace_back("the patch holds the recording itself, so its licence applies");
  result.assets = {{sound_file, std::move(source.audio), SampleFormat::kPcm16}};
  result.byte_assets = {{table_file, encode_grain_table(grains.table)}};
  return result;
}

}  // namespace thrum
