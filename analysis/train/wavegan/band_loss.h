// The warm start's loss: the distance between the powers of bands, at several resolutions in time.
// It is blind to phase, and summing bins into bands keeps it from fitting one recording's noise.
// Its gradient is written out, since LibTorch's takes several times as long on a CPU.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "nodes/dsp/core/fft.h"

namespace thrum::wavegan {

class BandLoss {
 public:
  BandLoss(int examples, int length, double rate);

  // Each span holds all the examples, end to end. Writes the loss's gradient by `made`.
  double measure(std::span<const float> made, std::span<const float> target,
                 std::span<float> gradient);

 private:
  struct Resolution {
    Resolution(int size, int bands, double knee, int length);

    // Adds to `gradient` that of `weight` times the loss, which it returns.
    double compare(std::span<const float> made, std::span<const float> target, float weight,
                   std::span<float> gradient);
    // [frame][band], and in one more row their sums over time. Leaves the bins in `spectra`.
    std::vector<float> powers(std::span<const float> sound);
    void add_adjoint(const std::vector<float>& slopes, std::span<float> gradient);

    RealFft fft;
    int frames;
    std::vector<int> edges;  // in bins
    std::vector<float> window;
    std::vector<float> padded;
    std::vector<float> frame;
    std::vector<std::complex<float>> spectra;
  };

  int length_;
  std::vector<std::vector<Resolution>> examples_;
};

}  // namespace thrum::wavegan
