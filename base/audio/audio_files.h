// Finds audio files by their names and first bytes.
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

// These are read through ffmpeg.
inline constexpr auto kFfmpegExtensions = std::to_array<std::string_view>(
    {".m4a", ".m4b", ".aac",  ".mp4",  ".m4v", ".mov",  ".3gp", ".3gpp",
     ".mkv", ".mka", ".webm", ".avi",  ".wma", ".wmv",  ".amr", ".ac3",
     ".wv",  ".ape", ".mts",  ".m2ts", ".mpg", ".mpeg", ".mxf", ".flv"});

// Both ignore case. The second takes either list.
bool has_ffmpeg_extension(const std::string& path);
bool has_audio_extension(const std::string& path);

// Each file as it is, and in place of each folder the audio files in it and below it, sorted and
// without hidden ones. A file counts by its extension or by how it starts.
// Throws Error for a folder that holds none.
std::vector<std::string> gather_audio_files(std::span<const std::string> inputs);

}  // namespace thrum
