// Finds a sound that has a given magnitude spectrogram: Griffin and Lim, "Signal estimation from
// modified short-time Fourier transform", with the momentum of Perraudin, Balazs and Søndergaard,
// "A fast Griffin-Lim algorithm". Not for the audio thread.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "nodes/dsp/core/fft.h"

namespace thrum {

// Frames have a Hann window that peaks at 1, and overlap by 75 %. Frame i is centred on sample
// i * hop(), and there is silence beyond the first and last centre. Spectrograms are [frame][bin].
class GriffinLim {
 public:
  static constexpr int kOverlap = 4;

  // `fft_size` is a multiple of kOverlap.
  explicit GriffinLim(int fft_size);

  int hop() const { return static_cast<int>(fft_.size()) / kOverlap; }

  // Starts from the phases of `guess`, which is as large as `magnitudes` and is used up. Returns
  // (frames - 1) * hop() samples.
  std::vector<float> invert(std::span<const float> magnitudes, std::span<std::complex<float>> guess,
                            int iterations);

 private:
  void prepare(std::size_t frames);
  void analyse_frame(std::size_t frame, std::span<std::complex<float>> spectrum);
  void add_frame(std::span<const std::complex<float>> spectrum, std::size_t frame);

  RealFft fft_;
  std::vector<float> window_;
  std::vector<float> frame_;
  // These have a margin of half a frame at each end.
  std::vector<float> weights_;  // undo the windows, and silence the margins
  std::vector<float> signal_;
  std::vector<float> previous_;
  std::vector<float> ahead_;  // where the momentum carries the signal
};

// Improves a random guess: each spectral peak goes on from its phase in the frame before, as in a
// phase vocoder. Left to itself, Griffin-Lim
// joins the frames of a ringing partial into short runs, between which its pitch wobbles.
void continue_partials(std::span<const float> magnitudes, std::size_t bins,
                       std::span<std::complex<float>> guess);

}  // namespace thrum
