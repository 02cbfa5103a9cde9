// The decoders of the portable library, which cannot take libsndfile's licence. They throw Error
// with the cause alone.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/audio/containers.h"
#include "base/error.h"
#include "base/os/file.h"

namespace thrum {

// An open file, or bytes in memory. It never throws, since C libraries call it.
struct ByteSource {
  os::Descriptor file;
  std::string_view bytes;
  std::int64_t size = 0;
  std::int64_t position = 0;
  std::string error;  // a decoder would take a failed read for the end

  std::size_t read(std::span<char> into) {
    std::size_t count = 0;
    if (position < 0 || position >= size) return 0;
    into = into.first(std::min<std::int64_t>(into.size(), size - position));
    try {
      count = file ? os::read_at(file.get(), position, into)
                   : bytes.copy(into.data(), into.size(), position);
    } catch (const Error& failure) {
      error = failure.what();
    }
    position += count;
    return count;
  }

  // Padded with zeros past the end.
  std::string text_at(std::int64_t offset, std::size_t count) {
    std::string text(count, '\0');
    position = offset;
    read(text);
    return text;
  }

  Peek peek() {
    return [this](std::int64_t offset, std::size_t count) { return text_at(offset, count); };
  }
};

class Decoder {
 public:
  virtual ~Decoder() = default;

  // Replaces `samples` with the next whole frames, interleaved; with none at the end.
  virtual void read(std::vector<float>& samples) = 0;
  virtual bool seek(std::int64_t frame) = 0;

  double rate = 0;
  int channels = 0;
  std::optional<std::int64_t> frames;
};

// The source must outlive the decoder.
std::unique_ptr<Decoder> wav_decoder(ByteSource& source);
std::unique_ptr<Decoder> flac_decoder(ByteSource& source);
std::unique_ptr<Decoder> vorbis_decoder(ByteSource& source);

}  // namespace thrum
