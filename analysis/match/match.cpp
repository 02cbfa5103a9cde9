#include "analysis/match/match.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "analysis/match/matched_patch.h"
#include "analysis/match/search.h"
#include "base/files/output_folder.h"
#include "base/json.h"
#include "base/options.h"
#include "base/text.h"
#include "nodes/dsp/resampling/resample.h"
#include "runtime/installation.h"
#include "runtime/offline/audio_feed.h"
#include "runtime/offline/batch.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;
using match::Found;
using match::Model;

// A patch comes within about 0.08 of its own takes. Both limits are judgements from that: twice as
// far counts as another sound.
constexpr double kCloseDistance = 0.1;
constexpr double kFarDistance = 0.16;
constexpr double kBriefEffort = 0.03;

double likeness_of(double distance) { return 100 * std::exp(-std::pow(distance / 0.2, 2)); }

match::Target target_of(const Recording& recording) {
  const MonoSound sound = to_mono(recording);
  const std::vector<float> samples =
      resample(sound.without_offset(), sound.rate, match::kProfileRate);
  if (std::ranges::all_of(samples, [](float sample) { return sample == 0; }))
    throw Error(fmt::format("'{}' is too short to match", recording.path));
  return match::Target(samples);
}

bool is_effect(const Model& model) { return count_audio_inputs(model.program()) > 0; }

std::vector<Model> library_models(bool only_hand_made, std::vector<std::string>& warnings) {
  std::vector<Model> models;
  for (const std::string& name : library_patch_names()) {
    const bool is_fitted = name.starts_with("neural/") || name.starts_with("variations/");
    if (name.starts_with("parts/") || (only_hand_made && is_fitted)) continue;
    try {
      // A patch with no name is a voice of another.
      if (Model model(name, {}); !is_effect(model) && !model.program().name.empty())
        models.push_back(std::move(model));
    } catch (const Error& error) {
      warnings.push_back(fmt::format("left out {}: {}", name, error.what()));
    }
  }
  return models;
}

std::vector<Model> models_of(const MatchOptions& options, std::vector<std::string>& warnings) {
  if (!options.freed.empty() && options.patches.size() != 1)
    throw UsageError("--free needs one --patch, whose nodes it names");
  if (options.patches.empty()) {
    std::vector<Model> models = library_models(false, warnings);
    if (models.empty()) throw Error("the patch library was not found; name a patch with --patch");
    return models;
  }
  std::vector<Model> models;
  for (const std::string& name : options.patches) {
    if (is_effect(models.emplace_back(name, options.freed)))
      throw Error(fmt::format("'{}' is an effect, with no sound of its own to match", name));
  }
  return models;
}

std::string describe_setting(const Found& found) {
  std::string text;
  for (const auto& [name, value] : found.model->changes(found.setting))
    text += fmt::format("{}{}={}", text.empty() ? "" : " ", name, value);
  return text.empty() ? "as it is" : text;
}

void write_candidates(std::span<const Found> found, const Recording& target,
                      const MatchOptions& options, std::span<const std::string> sources) {
  const fs::path folder = options.candidates_folder;
  OutputFolders folders;
  const auto write = [&](const Found& each) {
    const fs::path patch =
        std::to_string(&each - found.data() + 1) / fs::path(options.patch_path).filename();
    folders.make(folder / patch.parent_path());
    // It may be moved from there, so it names a patch outside the library by its whole path.
    write_fit({match::matched_patch(each, target.path, std::nullopt), {}, {}},
              (folder / patch).string(), sources);
    return fmt::format(
        R"({{"method": {}, "patch": {}, "likeness": {:.1f}, "score": {:.1f}, "setting": {}, )"
        R"("kept": {}}})",
        json_string(each.model->name()), json_string(patch.generic_string()),
        likeness_of(each.distance), likeness_of(each.distance), json_string(describe_setting(each)),
        &each == found.data());
  };
  write_file((folder / "candidates.json").string(), json_array(found, write, ",\n ") + '\n');
}

}  // namespace

FitResult match_recording(const Recording& target, const MatchOptions& options,
                          const FitProgress& progress) {
  FitResult result;
  const std::vector<Model> models = models_of(options, result.warnings);
  std::vector<std::string> sources{target.path};
  for (const Model& model : models) {
    check_patch_path(options.patch_path, model.program().files, "it is a patch being searched");
    sources.insert(sources.end(), model.program().files.begin(), model.program().files.end());
  }
  const auto [found, ran_out_of_time] =
      match::search(target_of(target), models,
                    {options.seed, options.jobs.value_or(available_cores()), options.effort,
                     options.time_seconds},
                    progress);

  result.patch = match::matched_patch(found[0], target.path, options.patch_path);
  for (const Found& each : found) {
    result.report.push_back(fmt::format("{}: likeness {:.0f}, {}", printable(each.model->name()),
                                        likeness_of(each.distance),
                                        printable(describe_setting(each))));
  }
  if (ran_out_of_time)
    result.warnings.emplace_back("the time ran out, so a longer search may come closer");
  if (found[0].distance > kFarDistance) {
    result.warnings.push_back(fmt::format(
        "nothing is close: the best has a likeness of {:.0f} of 100; 'thrum fit auto' models the "
        "recording itself",
        likeness_of(found[0].distance)));
  }
  if (!options.candidates_folder.empty()) write_candidates(found, target, options, sources);
  return result;
}

std::optional<std::string> find_close_patch(const Recording& target, const FitProgress& progress) {
  std::optional<match::Target> wanted;
  try {
    wanted = target_of(target);
  } catch (const Error&) {
    return std::nullopt;  // it is too short
  }
  std::vector<std::string> warnings;
  const std::vector<Model> models = library_models(true, warnings);
  if (models.empty()) return std::nullopt;
  const Found best =
      match::search(*wanted, models,
                    {.jobs = available_cores(), .effort = kBriefEffort, .results = 1}, progress)
          .found[0];
  return best.distance < kCloseDistance ? std::optional(best.model->name()) : std::nullopt;
}

}  // namespace thrum
