// A sound's power in bands over time, and the way back for a gradient. That way is written out,
// since LibTorch's takes several times as long on a CPU.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "nodes/dsp/core/fft.h"

namespace thrum::wavegan {

struct BandGrid {
  int size;  // of the Hann window
  int hop;
  int bands;
  double knee_hz;    // bands are of one width below it, and of one ratio above
  double top = 0.5;  // in cycles a sample, where the last band would end; it takes in the rest
};

class BandPowers {
 public:
  BandPowers(const BandGrid& grid, int length, double rate);

  // The first frame is centred on the first sample, and the last just after the last.
  int frames() const { return frames_; }
  int bands() const { return static_cast<int>(edges_.size()) - 1; }

  // Writes [frame][band], for as many frames as `cells` holds. Whatever is quieter than white noise
  // at -86 dBFS counts as that.
  void measure(std::span<const float> sound, std::span<float> cells);
  // From a loss's slopes by the cells of the last measure(), adds its gradient by that sound. It
  // may be called once for each measure().
  void add_adjoint(std::span<const float> slopes, std::span<float> gradient);

 private:
  std::span<std::complex<float>> spectrum(int frame);

  RealFft fft_;
  int hop_;
  int frames_;
  std::vector<int> edges_;  // in bins
  std::vector<float> window_;
  std::vector<float> padded_;
  std::vector<float> frame_;
  std::vector<std::complex<float>> spectra_;
};

// The same for several sounds at once, on all threads. Spans hold their examples end to end, and
// the last frame is left out, so that the frames are a power of two.
class BatchPowers {
 public:
  BatchPowers(const BandGrid& grid, int examples, int length, double rate);

  int frames() const { return examples_[0].frames() - 1; }
  int bands() const { return examples_[0].bands(); }

  // For as many examples as `sounds` holds.
  void measure(std::span<const float> sounds, std::span<float> cells);
  // For the first examples of the last measure(), as many as `gradient` holds.
  void add_adjoint(std::span<const float> slopes, std::span<float> gradient);

 private:
  std::size_t length_;
  std::vector<BandPowers> examples_;
};

}  // namespace thrum::wavegan
