// Encodes through a staged file that is never committed, and so leaves nothing behind.
#include "base/audio/vorbis.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "base/audio/audio_writer.h"
#include "base/error.h"

namespace thrum {

std::string encode_vorbis(std::span<const float> samples, double rate, double quality) {
  std::error_code no_folder;
  StagedFile file(std::filesystem::temp_directory_path(no_folder) / "thrum-encoding.ogg");
  write_audio(file, {rate, {{samples.begin(), samples.end()}}}, {}, quality);
  std::string bytes(std::max<off_t>(0, lseek(file.descriptor(), 0, SEEK_END)), '\0');
  if (pread(file.descriptor(), bytes.data(), bytes.size(), 0) != std::ssize(bytes)) {
    throw Error(fmt::format("cannot read back '{}'", file.path()));
  }
  return bytes;
}

}  // namespace thrum
