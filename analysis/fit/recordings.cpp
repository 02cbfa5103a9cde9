#include "analysis/fit/recordings.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include "analysis/fit/mend_take.h"
#include "graph/error.h"
#include "graph/limits.h"
#include "graph/text.h"
#include "nodes/dsp/resample.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

// Just above the dither of a silent 16-bit file.
constexpr float kSilentPeak = 1e-4F;
// Channels whose mean keeps less than this share of their energy are out of phase.
constexpr double kCancelledShare = 0.05;

bool looks_like_audio(const fs::path& path) {
  constexpr std::array kExtensions{".wav",  ".wave", ".flac", ".ogg",  ".oga",
                                   ".opus", ".mp3",  ".aif",  ".aiff", ".aifc",
                                   ".au",   ".caf",  ".w64",  ".rf64", ".bwf"};
  return std::ranges::count(kExtensions, lower_case(path.extension().string())) > 0;
}

std::vector<std::string> audio_files_in(const std::string& folder) {
  std::vector<std::string> files;
  std::error_code failure;
  for (fs::recursive_directory_iterator entry(folder, failure), end; !failure && entry != end;
       entry.increment(failure)) {
    std::error_code broken_link;
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (looks_like_audio(entry->path()) && entry->is_regular_file(broken_link)) {
      files.push_back(entry->path());
    }
  }
  if (failure)
    throw Error(fmt::format("cannot read the folder '{}': {}", folder, failure.message()));
  if (files.empty()) throw Error(fmt::format("the folder '{}' holds no audio files", folder));
  std::ranges::sort(files);
  return files;
}

double variance(const std::vector<float>& x) {
  double sum = 0;
  double squares = 0;
  for (const double sample : x) {
    sum += sample;
    squares += sample * sample;
  }
  return (squares - sum * sum / x.size()) / x.size();
}

float peak_about(const std::vector<float>& x, float centre) {
  const auto [low, high] = std::ranges::minmax(x);
  return std::max(high - centre, centre - low);
}

float median(std::vector<float> x) {
  const auto middle = x.begin() + x.size() / 2;
  std::ranges::nth_element(x, middle);
  return *middle;
}

MonoSound mix_down(const Audio& audio) {
  MonoSound sound{.rate = audio.rate, .samples = audio.mono(), .notes = {}};
  const auto loudest = std::ranges::max_element(audio.channels, {}, variance);
  if (audio.channels.size() > 1 &&
      variance(sound.samples) * audio.channels.size() < 2 * kCancelledShare * variance(*loudest)) {
    sound.samples = *loudest;
    sound.notes.push_back(fmt::format("the channels cancel when mixed, so channel {} is used alone",
                                      loudest - audio.channels.begin() + 1));
  }
  return sound;
}

}  // namespace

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

std::vector<float> MonoSound::without_offset() const {
  std::vector<float> centred = samples;
  for (float& sample : centred) sample -= offset;
  return centred;
}

MonoSound to_mono(const Recording& recording) {
  const auto silent = [&] { return Error(fmt::format("'{}' is silent", recording.path)); };
  if (recording.audio.frames() == 0) throw silent();
  MonoSound sound = mix_down(recording.audio);
  if (peak_about(sound.samples, median(sound.samples)) < kSilentPeak) throw silent();
  if (const float peak = peak_about(sound.samples, 0); peak > kLoudestPeak) {
    for (float& sample : sound.samples) sample /= peak;
    sound.notes.emplace_back("it is far above full scale, and was turned down to it");
  }
  if (const double rate = std::clamp(sound.rate, kMinRate, kMaxRate); rate != sound.rate) {
    sound.samples = resample(sound.samples, sound.rate, rate);
    sound.rate = rate;
    sound.notes.push_back(fmt::format("it was resampled to {:.0f} Hz", rate));
  }
  sound.offset = median(sound.samples);
  return sound;
}

}  // namespace thrum
