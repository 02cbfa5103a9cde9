#include "nodes/dsp/core/stft.h"

#include "nodes/dsp/core/window.h"

namespace thrum {

Stft::Stft(std::size_t size, float gain)
    : fft_(size), window_(size), frame_(size), bins_(fft_.bins()), power_(fft_.bins()) {
  for (std::size_t i = 0; i < size; ++i) {
    window_[i] = gain * hann_at(1.0 * i / size);
  }
}

std::span<const float> Stft::power_at(std::span<const float> samples, std::size_t centre) {
  // Before the first sample the index wraps round, and so is past the last.
  const std::size_t first = centre - frame_.size() / 2;
  for (std::size_t i = 0; i < frame_.size(); ++i) {
    frame_[i] = first + i < samples.size() ? samples[first + i] * window_[i] : 0;
  }
  fft_.forward(frame_, bins_);
  for (std::size_t k = 0; k < bins_.size(); ++k) power_[k] = std::norm(bins_[k]);
  return power_;
}

}  // namespace thrum
