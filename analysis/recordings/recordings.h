// From the files and folders that a user names to the sounds that a method fits.
#pragma once

#include <string>
#include <vector>

#include "base/audio/audio.h"
#include "base/audio/audio_files.h"

namespace thrum {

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

  std::vector<float> without_offset() const;
};

// The mean of the channels, or the loudest channel where the mean would cancel, at a rate that
// patches can play. Throws Error when the recording is silent.
MonoSound to_mono(const Recording& recording);

}  // namespace thrum
