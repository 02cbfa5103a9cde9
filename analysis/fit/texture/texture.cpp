#include "analysis/fit/texture/texture.h"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/fit/brightness.h"
#include "analysis/fit/texture/statistics_file.h"
#include "analysis/measure/texture/model.h"
#include "analysis/recordings/source.h"
#include "base/audio/audio_reader.h"
#include "base/audio/vorbis.h"
#include "base/yaml/yaml_text.h"
#include "nodes/texture/joins.h"

namespace thrum {
namespace {

using S = TextureStatistics;

constexpr double kGoodSnrDb = 20;
constexpr double kStoredRangeDb = 50;
// At 0.7 the coding noise leaves the within-band modulation correlations only about 15 dB.
constexpr double kVorbisQuality = 0.9;

// The sound is periodic and its file is not. Nothing at the ends can be played whole, so they go
// where the sound is most like its usual self.
void rotate_to_typical(std::vector<float>& period) {
  constexpr int kCellFrames = 4800;
  const JoinMap map(band_powers(period, S::kRate, kCellFrames, kCellFrames), 5);
  std::vector<double> total_distance(map.cells());
  for (int cell = 0; cell < map.cells(); ++cell) {
    for (int other = 0; other < map.cells(); ++other)
      total_distance[cell] += map.distance(cell, other);
  }
  const auto most_typical = std::ranges::min_element(total_distance) - total_distance.begin();
  // The odd frames put the later measurement between the samples that the descent has seen.
  std::rotate(period.begin(), period.begin() + most_typical * kCellFrames + 37, period.end());
}

// Vorbis drops what is far too faint to hear, so the stored sound is judged without such bands.
std::vector<std::string> snr_report(const S& made, const S& stored, const S& target) {
  std::vector<std::string> lines{
      fmt::format("how closely each kind of statistic matches the recording's, as an SNR ({} dB is "
                  "good); the second "
                  "figure is for the stored .ogg, without bands more than {} dB below the loudest",
                  kGoodSnrDb, kStoredRangeDb)};
  bool good = true;
  for (int index = 0; index < S::kClassCount; ++index) {
    const auto which = static_cast<S::Class>(index);
    if (target.values[which].empty()) continue;
    const double snr_db = texture_snr_db(made, target, which);
    lines.push_back(fmt::format("  {:18}{:5.1f} dB  {:5.1f} dB", S::kNames[which], snr_db,
                                texture_snr_db(stored, target, which, kStoredRangeDb)));
    good = good && snr_db >= kGoodSnrDb;
  }
  if (!good) {
    lines.push_back(fmt::format(
        "some are below {} dB: try more --iterations, or a longer and steadier recording",
        kGoodSnrDb));
  }
  return lines;
}

}  // namespace

SynthesizedTexture synthesize_texture(const S& target, const ImpositionOptions& options,
                                      const FitProgress& progress) {
  Imposition made = impose_statistics(target, options, progress);
  rotate_to_typical(made.samples);
  SynthesizedTexture result{.vorbis = encode_vorbis(made.samples, S::kRate, kVorbisQuality),
                            .report = {}};
  std::vector<float> stored = decode_audio(result.vorbis, "the synthesised sound").mono();
  stored.resize(made.samples.size());
  result.report = snr_report(texture::measure_period(made.samples, target.set()),
                             texture::measure_period(stored, target.set()), target);
  result.report.insert(result.report.begin(),
                       fmt::format("synthesised {:.1f} s in {} iterations",
                                   made.samples.size() / S::kRate, made.iterations));
  return result;
}

FitResult fit_texture(std::span<const Recording> recordings, const TextureOptions& options,
                      const FitProgress& progress) {
  const texture::Source source = texture::join_recordings(recordings);
  const std::string sound_file = asset_name(options.patch_path, "-texture.ogg");
  const std::string statistics_file = asset_name(options.patch_path, "-statistics.safetensors");
  // The sound is made from the stored bytes, so that they can make it again exactly.
  std::string statistics =
      encode_statistics(measure_texture(source.mono, source.audio.rate, options.statistics));
  SynthesizedTexture sound = synthesize_texture(decode_statistics(statistics, statistics_file),
                                                options.imposition, progress);
  PatchWriter patch(asset_name(options.patch_path, ""),
                    "Synthesised from the statistics of " + source.name);
  patch.number("level", 1, {0, 2}, "1 is the level of the recording");
  patch.number("pitch", 1, {0.5, 2}, "Higher is smaller and quicker");
  patch.number("variation", 1, {0, 3}, "How much the pitch drifts");
  // By default so short that no phrase of the file is heard twice.
  patch.input("stretch", {{"default", "120 ms"}, {"min", "100 ms"}, {"max", "30 s"}},
              "How long it plays between joins");
  patch.comment("Noise that was given the statistics; `thrum resynthesize` makes more from them.");
  patch.node("sound", "texture",
             {{"file", yaml_scalar(sound_file)},
              {"statistics", yaml_scalar(statistics_file)},
              {"pitch", "pitch"},
              {"stretch", "stretch"},
              {"detune", "2 % * variation"},
              {"gain", "level"}});
  finish_with_brightness(patch, "sound", false, source.mono, source.audio.rate);

  FitResult result;
  result.patch = patch.text();
  result.report = source.notes;
  result.report.insert(result.report.end(), sound.report.begin(), sound.report.end());
  result.byte_assets = {{sound_file, std::move(sound.vorbis)},
                        {statistics_file, std::move(statistics)}};
  return result;
}

}  // namespace thrum
