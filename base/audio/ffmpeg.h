// Decodes the sound of phone, camera and video files by running ffmpeg.
#pragma once

#include <span>
#include <string>

#include "base/os/process.h"

namespace thrum {

// Throws Error with the cause alone.
class FfmpegStream {
 public:
  explicit FfmpegStream(const std::string& path);

  int rate() const { return rate_; }
  int channels() const { return channels_; }

  // Fills `samples`, interleaved. Returns fewer only at the end.
  std::size_t read(std::span<float> samples);

 private:
  // Throws if it has failed.
  void finish();

  os::ChildProcess process_;
  bool is_finished_ = false;
  int rate_ = 0;
  int channels_ = 0;
};

}  // namespace thrum
