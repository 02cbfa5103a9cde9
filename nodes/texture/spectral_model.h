// A sound as sinusoidal tracks and bands of noise, frame by frame: what `thrum fit sms` writes and
// the sms node plays.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace thrum {

struct SpectralModel {
  static constexpr int kMaxSlots = 128;
  static constexpr int kMinFrames = 16;
  // The noise bands are equally wide on the ERB scale.
  static constexpr int kBands = 48;
  static constexpr double kLowHz = 10;
  static constexpr double kHighHz = 21000;

  double hop_seconds = 0;
  int slots = 0;
  // [frame][slot]. A track keeps its slot, with a frame of no amplitude before and after it that
  // holds its first or last frequency.
  std::vector<float> freqs_hz;
  std::vector<float> amplitudes;
  // [frame][band]: the RMS that white noise of the same density would have from 0 to 24 kHz.
  std::vector<float> noise;

  int frames() const { return static_cast<int>(noise.size() / kBands); }
};

std::string encode_spectral_model(const SpectralModel& model);

// Throws Error, naming `path`.
SpectralModel decode_spectral_model(std::string_view bytes, const std::string& path);

}  // namespace thrum
