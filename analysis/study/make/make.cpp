// Finds, fits and plays what a study names.
#include "analysis/study/make/make.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <string>

#include "analysis/fit/methods.h"
#include "analysis/recordings/read_recordings.h"
#include "analysis/study/make/clips.h"
#include "base/audio/audio_writer.h"
#include "base/audio/levels.h"
#include "base/feedback.h"
#include "base/files/file_size.h"
#include "base/files/files.h"
#include "base/limits.h"
#include "base/random.h"
#include "base/text.h"
#include "nodes/registry.h"
#include "runtime/installation.h"
#include "runtime/locate.h"
#include "runtime/offline/render.h"

namespace thrum::study {
namespace {

namespace fs = std::filesystem;
using Found = std::map<std::string, std::string>;  // from the study's names to paths

constexpr float kFaintPeak = 1e-3F;  // to_mono() refuses silence, which the fit will leave out

struct StudyPaths {
  std::string study;
  std::string recordings;  // the folder; empty for the one that the study names
  fs::path patches;        // where fitted patches are kept
};

// A name without an extension stands for an audio file of any format.
std::optional<std::string> find_recording(const fs::path& folder, const std::string& name) {
  fs::path path = resolve_path((folder / "study").string(), name);
  std::error_code error;
  if (fs::exists(path, error)) return path.string();
  std::vector<std::string> matches;
  for (const auto& entry : fs::directory_iterator(fs::absolute(path).parent_path(), error)) {
    if (entry.path().stem() == path.filename() && has_audio_extension(entry.path().string())) {
      matches.push_back((path.parent_path() / entry.path().filename()).string());
    }
  }
  if (matches.size() > 1) {
    throw Error(fmt::format("the recording '{}' could be {}; give its extension", name,
                            alternatives(matches)));
  }
  return matches.empty() ? std::nullopt : std::optional(matches[0]);
}

Found find_recordings(const Design& design, const StudyPaths& paths) {
  const fs::path folder =
      paths.recordings.empty() ? resolve_path(paths.study, design.recordings) : paths.recordings;
  Found found;
  std::string missing;
  for (const Group& group : design.groups) {
    for (const Sound& sound : group.sounds) {
      if (sound.recording.empty() || found.contains(sound.recording)) continue;
      const std::optional<std::string> path = find_recording(folder, sound.recording);
      found[sound.recording] = path.value_or("");
      if (!path) missing += fmt::format("\n  {} (for '{}')", sound.recording, group.name);
    }
  }
  if (missing.empty()) return found;
  throw Error(
      {paths.study},
      fmt::format("these recordings are not in '{}':{}\nEach is an audio file or a folder of "
                  "takes. Put yours there, or name their folder with --recordings.",
                  folder.empty() ? "." : folder.string(), missing));
}

// Writes the mono mix of a file or a folder into `folder`, and returns its path.
std::string write_mono(const std::string& recording, const fs::path& folder,
                       const Feedback& feedback) {
  std::string path = folder.string();
  for (const Recording& take : read_recordings({&recording, 1}, feedback)) {
    Audio mono{take.audio.rate, {take.audio.mono()}};
    if (peak_of(take.audio) > kFaintPeak) {
      MonoSound mix = to_mono(take);  // it copes with channels that cancel
      mono = {mix.rate, {std::move(mix.samples)}};
    }
    const fs::path name = take.found_in_folder ? fs::path(take.path).lexically_relative(recording)
                                               : fs::path(take.path).filename();
    std::error_code ignored;  // StagedFile reports it
    fs::create_directories((folder / name).parent_path(), ignored);
    StagedFile file((folder / name).string() + ".wav");
    write_audio(file, mono);
    file.commit();
    if (!take.found_in_folder) path = file.path();
  }
  return path;
}

// A mono study fits what its listeners hear, the mono mix. A fit is kept under a hash of what went
// into it, so making the study again does not repeat it.
std::string fitted_patch(const Sound& sound, const std::string& recording, int channels,
                         const fs::path& folder, const Feedback& feedback) {
  std::uint64_t hash = derive_seed(channels, sound.fit);
  for (const std::string& file : gather_audio_files({&recording, 1})) {
    hash = derive_seed(hash, read_file(file));
  }
  const fs::path own = folder / fmt::format("{}-{:012x}", split_words(sound.fit).at(0), hash >> 16);
  std::string patch = (own / "patch.yaml").string();
  std::error_code error;
  if (fs::exists(patch, error)) return patch;
  feedback.say(fmt::format("fit {}: {}", sound.fit, recording));
  fs::create_directories(own, error);
  const std::string input =
      channels == 1 ? write_mono(recording, own / "mono", feedback) : recording;
  const FitResult result = fit_files(configure_fit(sound.fit), {&input, 1}, patch, feedback,
                                     [&](double /*fraction*/) { feedback.poll(); });
  for (const std::string& line : result.report) feedback.say(line);
  fs::remove_all(own / "mono", error);
  return patch;
}

std::string named_patch(const std::string& study_path, std::string name) {
  std::string beside = resolve_path(study_path, name);
  std::error_code error;
  if (fs::is_regular_file(beside, error)) return beside;
  std::ranges::replace(name, '\\', '/');
  const std::string installed = find_patch(name);
  return installed == name ? beside : installed;
}

PatchRenderer load_patch(const std::string& path, const Sound& sound, int hits, double rate,
                         const std::string& study_path, const Feedback& feedback) {
  RenderJob job{
      compile_file(path, builtin_nodes(),
                   {.rate = rate, .settings = sound.settings, .locate = locate_or_suggest})};
  const std::vector<Input>& inputs = job.program->inputs;
  if (hits > 1 && std::ranges::count(inputs, Input::Type::kTrigger, &Input::type) == 0) {
    throw Error("the patch has no trigger, so it cannot play 'hits'");
  }
  if (!sound.score.empty()) {
    const std::string score_path = resolve_path(study_path, sound.score);
    job.score = read_score(score_path, inputs, rate);
    for (const std::string& warning : job.score->warnings) feedback.warn(warning);
  }
  return [job, feedback](std::uint64_t seed, std::optional<double> seconds) mutable {
    job.duration_seconds = seconds;
    return render_audio(job, seed, [&](const RenderProgress& progress) {
      feedback.poll();
      if (seconds || progress.seconds <= kMaxClipSeconds) return;
      throw Error(fmt::format("the patch plays for over {} s", kMaxClipSeconds));
    });
  };
}

// Fits take minutes, so a mistake in the last of them is reported before the first starts.
void check_fits(const Design& design) {
  for (const Group& group : design.groups) {
    for (const Sound& sound : group.sounds) {
      if (sound.fit.empty()) continue;
      try {
        configure_fit(sound.fit);
      } catch (const Error& error) {
        throw Error(sound.where, fmt::format("'fit' of '{}': {}", sound.name, error.what()));
      }
    }
  }
}

// Throws Error, listing every recording that is missing. `design` must outlive the result, whose
// `progress` is left for the caller.
Sources find_sources(const Design& design, const StudyPaths& paths, const Feedback& feedback) {
  const Found found = find_recordings(design, paths);
  check_fits(design);
  Sources sources;
  sources.recordings = [found, feedback](const Sound& sound) {
    return read_recordings({&found.at(sound.recording), 1}, feedback);
  };
  sources.patch = [found, paths, feedback, &design](const Sound& sound, const Sequence& sequence) {
    const std::string path = sound.fit.empty()
                                 ? named_patch(paths.study, sound.patch)
                                 : fitted_patch(sound, found.at(sound.recording), design.channels,
                                                paths.patches, feedback);
    return load_patch(path, sound, sequence.hits, design.rate, paths.study, feedback);
  };
  sources.warn = [feedback, said = std::set<std::string>()](const std::string& message) mutable {
    if (said.insert(message).second) feedback.warn(message);
  };
  return sources;
}

}  // namespace

void make_study(const std::string& path, const std::string& recordings, const Folder& folder,
                const Feedback& feedback, const std::function<void(double)>& progress) {
  check_file_size(path, kMaxPatchBytes);
  const Design design = parse_design(read_file(path), path);
  check_folder(folder);
  double done = 0;
  Sources sources = find_sources(design, {path, recordings, folder.patches()},
                                 {feedback.say, feedback.warn, [&] { progress(done); }});
  sources.progress = [&](double fraction) { progress(done = 0.9 * fraction); };
  RenderedStudy rendered = render_study(design, sources);
  const std::size_t clips = rendered.clips.size();
  const double lufs = rendered.key.loudness_lufs;
  const Written written = write_study(std::move(rendered), folder,
                                      [&](double fraction) { progress(0.9 + 0.1 * fraction); });
  feedback.say(fmt::format("wrote {} clips at {:.1f} LUFS{}", clips, lufs,
                           lufs < design.loudness_lufs ? ", the loudest at which none clips" : ""));
  if (!written.is_new) {
    feedback.say(
        fmt::format("the clips and questions are those of edition {}, whose answers still count",
                    written.edition));
  } else if (written.edition > 1) {
    feedback.say(fmt::format(
        "the clips or questions changed, so this is edition {}; answers to earlier ones "
        "keep their keys, and are reported apart",
        written.edition));
  }
}

}  // namespace thrum::study
