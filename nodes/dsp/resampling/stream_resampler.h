// Changes the rate of a signal too long to hold, piece by piece. Not for the audio thread.
#pragma once

#include <memory>
#include <span>
#include <vector>

struct soxr;

namespace thrum {

// Linear phase and no delay, like resample(). Samples are interleaved.
class StreamResampler {
 public:
  StreamResampler(double from_hz, double to_hz, int channels);

  // Appends what `samples` complete to `out`. An empty piece ends the signal, and draws the rest.
  void process(std::span<const float> samples, std::vector<float>& out);

 private:
  std::unique_ptr<soxr, void (*)(soxr*)> converter_;
  std::size_t channels_;
};

}  // namespace thrum
