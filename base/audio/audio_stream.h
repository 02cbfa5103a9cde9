// Reads an audio file of any length, piece by piece.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace thrum {

// Throws Error, naming `path`, for a file that is not audio or is damaged.
class AudioStream {
 public:
  explicit AudioStream(const std::string& path);
  // A file that is already in memory. `bytes` must outlive the stream.
  AudioStream(std::string_view bytes, const std::string& path);
  ~AudioStream();

  double rate() const;
  int channels() const;
  // What the header says, if it does. Fewer may follow, but not more.
  std::optional<std::int64_t> claimed_frames() const;

  // The next whole frames, interleaved and valid until the next call; empty at the end.
  std::span<const float> next();

  // Makes next() go on from `frame`. False, with nothing changed, if the format cannot seek there.
  bool seek(std::int64_t frame);

  // Throws Error, naming the file.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace thrum
