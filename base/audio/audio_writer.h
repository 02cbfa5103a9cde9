// Writes audio files. The same samples always give the same bytes.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "base/audio/audio.h"
#include "base/audio/metadata.h"
#include "base/files/staged_file.h"

namespace thrum {

enum class SampleFormat { kFloat32, kPcm16, kPcm24 };

inline constexpr double kDefaultVorbisQuality = 0.7;  // of 0 to 1

// Streams into a StagedFile. The extension of its path picks WAV, FLAC, Ogg or AIFF; with no
// `format`, WAV and AIFF hold float32 and FLAC holds pcm24. Everything throws Error.
class AudioWriter {
 public:
  AudioWriter(StagedFile& file, double rate, int channels, std::optional<SampleFormat> format = {},
              double vorbis_quality = kDefaultVorbisQuality, Metadata metadata = {});
  ~AudioWriter();

  // In the order of WAV, whatever the file's own is.
  void write(std::span<const float* const> channels, int frames);
  // Completes the file's contents; StagedFile::commit() then puts it in place.
  void finish();

  // Integer formats clamp what is past full scale, and count it here.
  std::int64_t clipped_samples() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// The whole of `audio`, written and finished.
void write_audio(StagedFile& file, const Audio& audio, std::optional<SampleFormat> format = {},
                 double vorbis_quality = kDefaultVorbisQuality);

}  // namespace thrum
