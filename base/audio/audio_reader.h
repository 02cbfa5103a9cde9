// Reads a whole audio file into memory.
#pragma once

#include <string>
#include <string_view>

#include "base/audio/audio.h"
#include "base/files/files.h"

namespace thrum {

// Both throw Error, naming `path`, for a file that is not audio, is empty, damaged or too long.
Audio decode_audio(std::string_view bytes, const std::string& path);
Audio read_audio(const std::string& path, const FileReader& read = read_file);

}  // namespace thrum
