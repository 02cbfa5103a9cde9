#include "base/audio/audio_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "base/audio/containers.h"
#include "base/error.h"
#include "base/os/file.h"
#include "base/text.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

bool is_audio(const std::string& path) {
  if (has_audio_extension(path)) return true;
  std::string head(16, '\0');
  try {
    os::read_at(os::open_to_read(path).get(), 0, head);
  } catch (const Error&) {
    return false;
  }
  return looks_like_audio(head);
}

std::vector<std::string> audio_files_in(const std::string& folder) {
  std::vector<std::string> files;
  std::error_code failure;
  for (fs::recursive_directory_iterator entry(folder, failure), end; !failure && entry != end;
       entry.increment(failure)) {
    std::error_code broken_link;
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (entry->is_regular_file(broken_link) && is_audio(entry->path().string())) {
      files.push_back(entry->path().generic_string());
    }
  }
  if (failure)
    throw Error(fmt::format("cannot read the folder '{}': {}", folder, failure.message()));
  if (files.empty()) throw Error(fmt::format("the folder '{}' holds no audio files", folder));
  std::ranges::sort(files);
  return files;
}

}  // namespace

bool has_ffmpeg_extension(const std::string& path) {
  return std::ranges::count(kFfmpegExtensions, lower_case(fs::path(path).extension().string())) > 0;
}

bool has_audio_extension(const std::string& path) {
  return has_ffmpeg_extension(path) ||
         std::ranges::count(kAudioExtensions, lower_case(fs::path(path).extension().string())) > 0;
}

std::vector<std::string> gather_audio_files(std::span<const std::string> inputs) {
  std::vector<std::string> files;
  for (const std::string& input : inputs) {
    std::error_code left_to_the_reader;
    if (fs::is_directory(input, left_to_the_reader)) {
      std::ranges::move(audio_files_in(input), std::back_inserter(files));
    } else {
      files.push_back(input);
    }
  }
  return files;
}

}  // namespace thrum
