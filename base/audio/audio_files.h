// Finds audio files by their names.
#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace thrum {

inline constexpr auto kAudioExtensions = std::to_array<std::string_view>(
    {".wav", ".wave", ".flac", ".ogg", ".oga", ".opus", ".mp3", ".aif", ".aiff", ".aifc", ".au",
     ".caf", ".w64", ".rf64", ".bwf"});

// Ignores case.
bool has_audio_extension(const std::string& path);

// Each file as it is, and in place of each folder the audio files in it and below it, sorted and
// without hidden ones. Throws Error for a folder that holds none.
std::vector<std::string> gather_audio_files(std::span<const std::string> inputs);

}  // namespace thrum
