#include "analysis/fit/velvet/velvet.h"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/fit/velvet/calibration.h"
#include "analysis/fit/velvet/patch_text.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

namespace thrum {
namespace {

constexpr std::size_t kFewTakes = 5;
constexpr double kMinSpreadDb = 0.05;
// More than the search sees, so that the report is not flattered by it.
constexpr int kReportDraws = 4000;
constexpr double kDefaultCutDb = 6;

const VelvetPreset& find_preset(const std::string& name) {
  const auto preset = std::ranges::find(kVelvetPresets, name, &VelvetPreset::name);
  if (preset != kVelvetPresets.end()) return *preset;
  throw Error(
      fmt::format("there is no preset '{}'{}", name, suggest(name, names_of(kVelvetPresets))));
}

// Empty when the takes cannot tell it.
BandValues real_spread(const TakeSet& set, std::vector<std::string>& report) {
  const std::size_t channels = set.takes[0].audio.channels.size();
  if (channels > kMaxChannels)
    throw Error(fmt::format("the take has {} channels, and at most {} are supported", channels,
                            kMaxChannels));
  if (std::ranges::any_of(set.takes, [&](const RecordedTake& take) {
        return take.audio.channels.size() != channels;
      })) {
    report.push_back(
        fmt::format("the takes differ in channels; the patch has {}, as the first take does",
                    plural(channels, "channel")));
  }
  if (set.takes.size() == 1) return {};
  std::vector<BandValues> levels;
  levels.reserve(set.takes.size());
  for (const RecordedTake& take : set.takes) levels.push_back(bark_levels(take.mono, set.rate));
  BandValues spread_db = spread(levels);
  if (mean_over_bands(spread_db) < kMinSpreadDb) {
    report.push_back(
        fmt::format("the {} takes sound the same, so they count as one", levels.size()));
    return {};
  }
  if (levels.size() < kFewTakes) {
    report.push_back(
        fmt::format("with only {} takes, how much they vary is a rough estimate; give {} or more",
                    levels.size(), kFewTakes));
  }
  return spread_db;
}

struct Choice {
  FilterText text;
  Prediction prediction;
  std::string origin;
};

Choice choose_velvet(const SpreadPredictor& predictor, const BandValues& spread_db,
                     const std::string& preset_name, const FitProgress& progress) {
  const VelvetPreset& preset = preset_name.empty() ? kVelvetPresets[0] : find_preset(preset_name);
  const bool search = preset_name.empty() && !spread_db.empty();
  const VelvetSettings settings =
      search ? calibrate_velvet(predictor, spread_db, progress) : preset.settings;
  const Prediction prediction = predictor.velvet(settings, kReportDraws);
  return {velvet_text(settings, prediction.energy), prediction,
          search ? "calibrated the velvet filter" : fmt::format("used the preset {}", preset.name)};
}

Choice choose_equaliser(const SpreadPredictor& predictor, const BandValues& spread_db,
                        const FitProgress& progress) {
  EqCuts cuts;
  cuts.fill(kDefaultCutDb);
  if (!spread_db.empty()) cuts = calibrate_equaliser(predictor, spread_db, progress);
  return {equaliser_text(cuts), predictor.equaliser(cuts, kReportDraws),
          spread_db.empty() ? fmt::format("used cuts of up to {} dB", kDefaultCutDb)
                            : "calibrated the equaliser"};
}

}  // namespace

VelvetFit fit_velvet(std::span<const Recording> recordings, const VelvetOptions& options,
                     const FitProgress& progress) {
  const bool is_eq = options.method == VelvetOptions::Method::kEq;
  if (is_eq && !options.preset.empty()) throw Error("the equaliser has no presets");
  const FitProgress tell = progress ? progress : [](double /*fraction*/) {};
  const TakeSet set = gather_takes(recordings, options.splitting);
  VelvetFit fit;
  fit.report = set.notes;
  fit.take_count = static_cast<int>(set.takes.size());
  const BandValues spread_db = real_spread(set, fit.report);

  const SpreadPredictor predictor(set.takes[0].mono, set.rate);
  const Choice choice = is_eq ? choose_equaliser(predictor, spread_db, tell)
                              : choose_velvet(predictor, spread_db, options.preset, tell);
  write_varied_take(set.takes[0].audio, choice.text, options.patch_path, fit);

  fit.report.push_back(
      fmt::format("{}: from hit to hit, the level of a frequency band will vary by {:.2f} dB",
                  choice.origin, mean_over_bands(choice.prediction.spread_db)));
  if (spread_db.empty()) {
    fit.report.emplace_back(
        "one take cannot show how much the sound varies; give several to match that");
  } else {
    fit.spread_error_db = mean_absolute_difference(choice.prediction.spread_db, spread_db);
    fit.report.push_back(
        fmt::format("the {} recorded takes vary by {:.2f} dB; in the average band, the patch is "
                    "{:.2f} dB off that",
                    fit.take_count, mean_over_bands(spread_db), *fit.spread_error_db));
  }
  return fit;
}

}  // namespace thrum
