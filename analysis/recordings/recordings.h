// From the files and folders that a user names to the sounds that a method fits.
#pragma once

#include <string>
#include <vector>

#include "base/audio/audio.h"
#include "base/audio/audio_files.h"

namespace thrum {

// Just above the dither of a silent 16-bit file.
inline constexpr float kSilentPeak = 1e-4F;
// Some programs write integer values into float files.
inline constexpr float kLoudestPeak = 16;

struct Recording {
  std::string path;
  Audio audio;
  bool found_in_folder = false;  // and not named itself
};

struct MonoSound {
  double rate = 0;
  std::vector<float> samples;
  float offset = 0;                // the DC level, which `samples` still hold
  std::vector<std::string> notes;  // what was done to it, for the report
  bool has_dead_channel = false;

  std::vector<float> without_offset() const;
};

// The mean of the channels that are not dead, or the best channel if a band or a partial cancels
// in the mean, at a rate that patches can play.
// Throws Error when the recording is silent.
MonoSound to_mono(const Recording& recording);

}  // namespace thrum
