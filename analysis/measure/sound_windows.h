// The seconds of a sound that an embedding describes.
#pragma once

#include <span>
#include <vector>

namespace thrum {

inline constexpr double kWindowSeconds = 1;

struct SoundWindows {
  struct Window {
    std::size_t begin;
    double level_db;  // against the loudest
  };

  std::vector<float> samples;  // from just before the onset, with no offset and a peak of 1
  std::vector<Window> windows;
};

// Each second from the sound's onset, at steps of half a second, but for those 30 dB under the
// loudest. A shorter sound gives one, and silence none.
SoundWindows find_windows(std::span<const float> samples, double rate);

}  // namespace thrum
