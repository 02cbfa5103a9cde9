#include "analysis/study/folder.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <map>
#include <random>
#include <set>

#include "analysis/study/make/page.h"
#include "base/audio/audio_writer.h"
#include "base/files/files.h"
#include "base/random.h"

namespace thrum::study {
namespace {

namespace fs = std::filesystem;

void make_folder(const fs::path& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error)
    throw Error(fmt::format("cannot make the folder '{}': {}", path.string(), error.message()));
}

// Drawn from the system's entropy: seeded tokens could be regenerated, and would reveal the clips.
std::string random_token() {
  static std::random_device device;
  std::string token(14, ' ');
  for (char& letter : token) letter = "bcdfghjklmnpqrstvwxz"[device() % 20];
  return token;
}

// An edition that was made before keeps its tokens, so that listeners in the middle of it can go
// on. Returns whether the edition is new.
bool assign_tokens(Key& key, const std::vector<Key>& earlier) {
  const auto same = std::ranges::find(earlier, key.fingerprint, &Key::fingerprint);
  const bool is_new = same == earlier.end() || same->stimuli.size() != key.stimuli.size();
  key.edition = !is_new ? same->edition : earlier.empty() ? 1 : earlier.back().edition + 1;
  key.id = is_new ? random_token() : same->id;
  for (std::size_t i = 0; i < key.stimuli.size(); ++i) {
    key.stimuli[i].token = is_new ? random_token() : same->stimuli[i].token;
  }
  return is_new;
}

// Each clip has its own dither, so the hidden reference is no copy of the open one, and no clip
// holds the digital silence that marks synthesis.
void dither(Audio& audio, const std::string& token) {
  Random random(derive_seed(0, token));
  for (std::vector<float>& channel : audio.channels) {
    for (float& sample : channel)
      sample += static_cast<float>((random.uniform() - random.uniform()) / 32768);
  }
}

fs::path script_path(const Folder& folder, const Stimulus& clip) {
  return folder.site() / "clips" / fs::path(clip.token + ".js").filename();
}

fs::path labelled_path(const Folder& folder, const Stimulus& clip) {
  return folder.stimuli() / fs::path(clip.file).filename();
}

void write_clip(const Folder& folder, const Stimulus& clip, Audio audio, fs::file_time_type date) {
  dither(audio, clip.token);
  StagedFile file(labelled_path(folder, clip).string());
  write_audio(file, audio, SampleFormat::kPcm16);
  file.commit();
  write_text(script_path(folder, clip), clip_script(clip.token, read_file(file.path())));
  // All clips get one date, so that the order of writing reveals nothing.
  std::error_code ignored;
  fs::last_write_time(script_path(folder, clip), date, ignored);
}

void remove_earlier_clips(const Folder& folder, const Key& key, const std::vector<Key>& earlier) {
  std::set<fs::path> current;
  for (const Stimulus& clip : key.stimuli) {
    current.insert({script_path(folder, clip), labelled_path(folder, clip)});
  }
  for (const Key& old : earlier) {
    for (const Stimulus& clip : old.stimuli) {
      for (const fs::path& path : {script_path(folder, clip), labelled_path(folder, clip)}) {
        std::error_code ignored;
        if (!current.contains(path)) fs::remove(path, ignored);
      }
    }
  }
}

}  // namespace

void check_folder(const Folder& folder) {
  std::error_code error;
  if (fs::exists(folder.root, error) && !fs::is_directory(folder.root, error)) {
    throw Error(fmt::format("'{}' is not a folder", folder.root.string()));
  }
  if (!read_keys(folder.keys().string()).empty()) return;
  for (const fs::path& path : {folder.site(), folder.stimuli(), folder.report()}) {
    if (!fs::exists(path, error) || fs::is_empty(path, error)) continue;
    throw Error(fmt::format(
        "'{}' would be overwritten, and '{}' holds no study's key; choose another folder",
        path.string(), folder.keys().string()));
  }
}

Written write_study(RenderedStudy study, const Folder& folder,
                    const std::function<void(double)>& progress) {
  check_folder(folder);
  const std::vector<Key> earlier = read_keys(folder.keys().string());
  Key& key = study.key;
  const bool is_new = assign_tokens(key, earlier);
  // The key goes first, so that no page exists whose answers cannot be read.
  write_text(folder.keys() / key_file_name(key), key_text(key));
  make_folder(folder.stimuli());
  make_folder(folder.answers());

  std::map<std::string, std::size_t> by_token;
  for (std::size_t i = 0; i < key.stimuli.size(); ++i) by_token[key.stimuli[i].token] = i;
  const auto date = std::chrono::floor<std::chrono::seconds>(fs::file_time_type::clock::now());
  double done = 0;
  for (const auto& [token, i] : by_token) {
    progress(done++ / by_token.size());
    write_clip(folder, key.stimuli[i], std::move(study.clips[i]), date);
  }
  for (const TextFile& file : page_files(key)) write_text(folder.site() / file.name, file.text);
  remove_earlier_clips(folder, key, earlier);
  return {key.edition, is_new};
}

void write_text(const fs::path& path, std::string_view text) {
  make_folder(path.parent_path());
  write_file(path.string(), text);
}

}  // namespace thrum::study
