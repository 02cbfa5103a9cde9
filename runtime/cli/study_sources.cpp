#include "runtime/cli/study_sources.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "analysis/study/loudness.h"
#include "graph/random.h"
#include "graph/text.h"
#include "nodes/assets/audio_writer.h"
#include "nodes/registry.h"
#include "runtime/cli/arguments.h"
#include "runtime/cli/console.h"
#include "runtime/cli/interrupt.h"
#include "runtime/cli/read_recordings.h"
#include "runtime/installation.h"
#include "runtime/offline/render.h"

namespace thrum::cli {

#define THRUM_COMMAND(stem, words) void stem##_command(Command& command);
#include "runtime/cli/commands.inc"
#undef THRUM_COMMAND

namespace {

namespace fs = std::filesystem;
using study::Sound;
using Found = std::map<std::string, std::string>;  // from the study's names to paths

constexpr float kSilentPeak = 1e-3F;  // to_mono() refuses silence, which the fit will leave out

// A name without an extension stands for an audio file of any format.
std::optional<std::string> find_recording(const fs::path& folder, const std::string& name) {
  fs::path path = resolve_path(folder / "study", name);
  std::error_code error;
  if (fs::exists(path, error)) return path;
  std::vector<std::string> matches;
  for (const auto& entry : fs::directory_iterator(fs::absolute(path).parent_path(), error)) {
    if (entry.path().stem() != path.filename()) continue;
    const std::string extension = lower_case(entry.path().extension().string());
    for (const char* known : {".wav", ".flac", ".ogg", ".opus", ".aif", ".aiff", ".mp3", ".caf"}) {
      if (extension == known) matches.push_back(path.parent_path() / entry.path().filename());
    }
  }
  if (matches.size() > 1) {
    throw Error(fmt::format("the recording '{}' could be {}; give its extension", name,
                            alternatives(matches)));
  }
  return matches.empty() ? std::nullopt : std::optional(matches[0]);
}

Found find_recordings(const study::Design& design, const StudyPaths& paths) {
  const fs::path folder =
      paths.recordings.empty() ? resolve_path(paths.study, design.recordings) : paths.recordings;
  Found found;
  std::string missing;
  for (const study::Group& group : design.groups) {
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

std::vector<std::string> split_words(const std::string& text) {
  std::vector<std::string> words;
  for (std::size_t at = text.find_first_not_of(" \t"); at != std::string::npos;) {
    const std::size_t end = text.find_first_of(" \t", at);
    words.push_back(text.substr(at, end - at));
    at = text.find_first_not_of(" \t", end);
  }
  return words;
}

// Declares `thrum fit METHOD` in `command`, and gives it its arguments.
void prepare_fit(Command& command, const std::string& fit, const std::string& recording,
                 const std::string& patch) {
  const std::map<std::string, void (*)(Command&)> commands{
#define THRUM_COMMAND(stem, words) {words, stem##_command},
#include "runtime/cli/commands.inc"
#undef THRUM_COMMAND
  };
  std::vector<std::string> words = split_words(fit);
  const auto found = commands.find("fit " + words.at(0));
  if (found == commands.end()) {
    std::vector<std::string> methods;
    for (const auto& entry : commands) {
      if (entry.first.starts_with("fit ")) methods.push_back(entry.first.substr(4));
    }
    throw Error(fmt::format("unknown method '{}'{}", words[0], suggest(words[0], methods)));
  }
  found->second(command);
  words[0] = fs::absolute(recording);
  words.insert(words.end(), {"-o", patch});
  try {
    if (!parse_arguments(command, words)) throw Error("'fit' takes a method and its options");
  } catch (const UsageError& error) {
    throw Error(error.what());
  }
}

// Writes the mono mix of a file or a folder into `folder`, and returns its path.
std::string write_mono(const std::string& recording, const fs::path& folder) {
  std::string path = folder;
  for (const Recording& take : read_recordings({&recording, 1})) {
    Audio mono{take.audio.rate, {take.audio.mono()}};
    if (study::peak(take.audio) > kSilentPeak) {
      MonoSound mix = to_mono(take);  // which minds channels that cancel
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
                         const fs::path& folder) {
  std::uint64_t hash = derive_seed(channels, sound.fit);
  for (const std::string& file : gather_audio_files({&recording, 1})) {
    hash = derive_seed(hash, read_file(file));
  }
  const fs::path own = folder / fmt::format("{}-{:012x}", split_words(sound.fit).at(0), hash >> 16);
  const fs::path patch = own / "patch.yaml";
  std::error_code error;
  if (fs::exists(patch, error)) return patch;
  say(fmt::format("fit {}: {}", sound.fit, recording));
  fs::create_directories(own, error);
  Command command;
  prepare_fit(command, sound.fit, channels == 1 ? write_mono(recording, own / "mono") : recording,
              patch);
  if (command.run() != 0) throw Error("the fit failed");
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

Audio play(Performance performance, std::uint64_t seed, std::optional<double> seconds) {
  performance.duration_seconds = seconds;
  Audio audio{performance.program->rate, {}};
  audio.channels.resize(performance.program->outputs.size());
  const auto keep = [&](std::span<const float* const> channels, int frames) {
    throw_if_interrupted();
    if (!seconds && audio.seconds() > study::kMaxClipSeconds)
      throw Error("the patch plays for too long");
    for (std::size_t c = 0; c < channels.size(); ++c) {
      audio.channels[c].insert(audio.channels[c].end(), channels[c], channels[c] + frames);
    }
  };
  const Rendered rendered = render(performance, seed, keep);
  if (!rendered.faults.empty())
    throw Error(fmt::format("the node '{}' went non-finite", rendered.faults[0]));
  return audio;
}

study::PatchVoice load_voice(const std::string& path, const Sound& sound, int hits, double rate,
                             const std::string& study_path) {
  Performance performance{compile_file(path, builtin_nodes(), {rate, sound.settings})};
  const std::vector<Input>& inputs = performance.program->inputs;
  if (hits > 1 && std::ranges::count(inputs, Input::Type::kTrigger, &Input::type) == 0) {
    throw Error("the patch has no trigger, so it cannot play 'hits'");
  }
  if (!sound.score.empty()) {
    const std::string score_path = resolve_path(study_path, sound.score);
    performance.score = read_score(score_path, inputs, rate);
    for (const std::string& warning : performance.score->warnings) warn(warning);
  }
  return [performance](std::uint64_t seed, std::optional<double> seconds) {
    return play(performance, seed, seconds);
  };
}

// Fits take minutes, so a slip in the last of them is reported before the first starts.
void check_fits(const study::Design& design, const Found& found) {
  for (const study::Group& group : design.groups) {
    for (const Sound& sound : group.sounds) {
      if (sound.fit.empty()) continue;
      try {
        Command command;
        prepare_fit(command, sound.fit, found.at(sound.recording), "patch.yaml");
      } catch (const Error& error) {
        throw Error(sound.where, fmt::format("'fit' of '{}': {}", sound.name, error.what()));
      }
    }
  }
}

}  // namespace

study::Sources study_sources(const study::Design& design, const StudyPaths& paths) {
  const Found found = find_recordings(design, paths);
  check_fits(design, found);
  study::Sources sources;
  sources.recordings = [found](const Sound& sound) {
    return read_recordings({&found.at(sound.recording), 1});
  };
  sources.patch = [found, paths, &design](const Sound& sound, const study::Sequence& sequence) {
    const std::string path = sound.fit.empty() ? named_patch(paths.study, sound.patch)
                                               : fitted_patch(sound, found.at(sound.recording),
                                                              design.channels, paths.patches);
    return load_voice(path, sound, sequence.hits, design.rate, paths.study);
  };
  sources.warn = [said = std::set<std::string>()](const std::string& message) mutable {
    if (said.insert(message).second) warn(message);
  };
  return sources;
}

}  // namespace thrum::cli
