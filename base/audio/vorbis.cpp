// Encodes through a staged file that is never committed, and so leaves nothing behind.
#include "base/audio/vorbis.h"

#include <filesystem>

#include "base/audio/audio_writer.h"
#include "base/files/writing.h"
#include "base/os/file.h"

namespace thrum {

std::string encode_vorbis(std::span<const float> samples, double rate, double quality) {
  std::error_code no_folder;
  StagedFile file(
      (std::filesystem::temp_directory_path(no_folder) / "thrum-encoding.ogg").string());
  write_audio(file, {rate, {{samples.begin(), samples.end()}}}, {}, quality);
  return while_writing(file.path(), [&] { return os::read_all(file.descriptor()); });
}

}  // namespace thrum
