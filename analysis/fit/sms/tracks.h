// Finds the sinusoids of a sound: spectral peaks, linked from frame to frame.
#pragma once

#include <span>
#include <vector>

#include "analysis/fit/result.h"

namespace thrum::texture {

struct SpectralPeak {
  float freq_hz;
  float amplitude;
  float phase;  // of a cosine, at the middle of the frame
};

struct Track {
  int first_frame = 0;
  std::vector<SpectralPeak> peaks;
  int slot = 0;
};

struct TrackSearch {
  double rate;
  int hop;  // frame i is centred on sample i * hop
  int frames;
  int window;  // odd
  int slots;   // the most tracks at once
};

// Tracks that share a slot have at least two empty frames between them.
std::vector<Track> find_tracks(std::span<const float> samples, const TrackSearch& search,
                               const FitProgress& progress = {});

// Takes the tracks out of `samples`, with their measured phases.
void subtract_tracks(std::span<const Track> tracks, const TrackSearch& search,
                     std::span<float> samples);

}  // namespace thrum::texture
