// Measures the harmonics along a path by heterodyning, and takes them out of the sound.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "analysis/fit/gesture/paths.h"

namespace thrum::gesture {

// A tone as it was measured, frame by frame.
struct Trace {
  struct Harmonic {
    int number;
    double phase;  // as in the model
    std::size_t first_frame;
    std::vector<double> amplitudes;
    std::vector<double> snrs;  // 0 where it is lost in the noise
  };

  std::vector<double> seconds;
  std::vector<double> freqs_hz;
  std::vector<double> errors_hz;  // the standard deviations of those
  std::vector<Harmonic> harmonics;
};

struct TraceOptions {
  bool has_harmonics = false;  // otherwise the path is one partial's
  double window_seconds = 0;   // with harmonics, the shortest
  // In seconds, where the sound starts or stops abruptly. No window reaches across one, which is
  // what keeps a tone from sounding before its attack.
  std::span<const double> edges;
};

// Empty, with `residual` unchanged, if no such tone stands out of the noise.
std::optional<Trace> extract_tone(std::span<float> residual, double rate, const Path& path,
                                  const TraceOptions& options);

}  // namespace thrum::gesture
