// The multi-resolution STFT loss (Yamamoto, Song and Kim, "Parallel WaveGAN") at the thesis's
// sizes: spectral convergence plus the mean log-magnitude distance. Its gradient is written out,
// since LibTorch's takes several times as long on a CPU.
#pragma once

#include <array>
#include <complex>
#include <span>
#include <vector>

#include "nodes/dsp/core/fft.h"

namespace thrum::train {

// Each has a Hann window and 75 % overlap, and frames are centred on a signal padded with zeros.
inline constexpr std::array kStftSizes{8192, 4096, 2048, 1024, 512, 128, 32};
inline constexpr float kMagnitudeFloor = 1e-4F;

// Means over the bins of one size.
struct SpectralErrors {
  double squared_difference = 0;
  double squared_target = 0;
  double log_distance = 0;
};

// Spectral convergence is a ratio of norms, so a small batch that happens to be quiet would count
// as much as a loud one. With a memory, both norms are running means over batches, and the loss
// is that of all the training sound at once.
class ConvergenceNorms {
 public:
  // The weight of the batches before; 0 takes each batch alone.
  explicit ConvergenceNorms(double memory) : memory_(memory) {}

  // Takes in a batch's errors at kStftSizes[size], and returns the loss at that size.
  double add(std::size_t size, const SpectralErrors& errors);
  // The derivative of that loss by the batch's squared_difference.
  double slope(std::size_t size) const;

  // For checkpoints.
  std::array<float, 2 * kStftSizes.size()> means{};

 private:
  double memory_;
};

class Mrstft {
 public:
  Mrstft(int chunks, int length);

  // Each span holds all the chunks, end to end. Writes the loss's gradient by `made`.
  double measure(std::span<const float> made, std::span<const float> target,
                 ConvergenceNorms& norms, std::span<float> gradient);

 private:
  // One chunk at one size.
  struct Transform {
    Transform(int size, int length);

    void analyse(std::span<const float> chunk, std::vector<std::complex<float>>& spectra);
    void add_adjoint(std::span<float> gradient);

    RealFft fft;
    int frames;
    std::vector<float> window;
    std::vector<float> padded;
    std::vector<float> frame;
    std::vector<std::complex<float>> made;
    std::vector<std::complex<float>> target;
    SpectralErrors sums;
  };

  int chunks_;
  int length_;
  std::vector<Transform> transforms_;  // by size, then chunk
};

}  // namespace thrum::train
