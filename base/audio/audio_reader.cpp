// A file's length is checked before its samples are kept, so that one which is too long costs
// little to refuse.
#include "base/audio/audio_reader.h"

#include <fmt/core.h>

#include "base/audio/audio_stream.h"
#include "base/limits.h"
#include "base/os/file.h"

namespace thrum {
namespace {

// From this size on, a file's header is looked at before the whole of it is read.
constexpr std::int64_t kLargeFileBytes = 64 << 20;
// A file this large holds more than a header, so if it has no samples it was cut short.
constexpr std::size_t kEmptyFileBytes = 1024;

void check_length(const AudioStream& stream, std::int64_t frames) {
  if (1.0 * frames * stream.channels() * sizeof(float) <= kMaxFileBytes) return;
  stream.fail(fmt::format("it decodes to more than {} MB", kMaxFileBytes >> 20));
}

std::int64_t count_frames(AudioStream stream) {
  std::int64_t frames = 0;
  while (const std::size_t count = stream.next().size()) {
    frames += count / stream.channels();
    check_length(stream, frames);
  }
  return frames;
}

}  // namespace

Audio decode_audio(std::string_view bytes, const std::string& path) {
  AudioStream stream(bytes, path);
  const std::optional<std::int64_t> claimed = stream.claimed_frames();
  const std::int64_t max_frames = claimed ? *claimed : count_frames(AudioStream(bytes, path));
  check_length(stream, max_frames);

  Audio audio{stream.rate(), std::vector<std::vector<float>>(stream.channels())};
  // If the header overstates the length, the unused pages are never touched and cost no memory.
  for (std::vector<float>& channel : audio.channels) channel.reserve(max_frames);
  for (auto piece = stream.next(); !piece.empty(); piece = stream.next()) {
    for (std::size_t c = 0; c < audio.channels.size(); ++c) {
      for (std::size_t i = c; i < piece.size(); i += audio.channels.size()) {
        audio.channels[c].push_back(piece[i]);
      }
    }
  }
  for (std::vector<float>& channel : audio.channels) channel.shrink_to_fit();
  if (audio.frames() > 0) return audio;
  stream.fail(bytes.size() < kEmptyFileBytes ? "it holds no samples"
                                             : "it holds no samples, or its writing was cut short");
}

Audio read_audio(const std::string& path, const FileReader& read) {
  if (os::status(path).size > kLargeFileBytes) {
    const AudioStream stream(path);
    check_length(stream, stream.claimed_frames().value_or(0));
  }
  return decode_audio(read(path), path);
}

}  // namespace thrum
