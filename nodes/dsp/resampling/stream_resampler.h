// Changes the rate of a signal too long to hold, piece by piece. Not for the audio thread.
#pragma once

#include <memory>
#include <span>
#include <vector>

namespace thrum {

// Linear phase and no delay, like resample(). Samples are interleaved.
class StreamResampler {
 public:
  StreamResampler(double from_hz, double to_hz, int channels);
  StreamResampler(StreamResampler&&) noexcept;
  StreamResampler& operator=(StreamResampler&&) noexcept;
  ~StreamResampler();

  // Appends what `samples` complete to `out`. An empty piece ends the signal, and draws the rest.
  void process(std::span<const float> samples, std::vector<float>& out);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace thrum
