// What a SpecSinGAN model file holds, for the trainer that writes it and the player that reads it.
// nodes/neural/specsingan/FORMAT.md describes the format.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/audio/tensors.h"
#include "nodes/dsp/neural/grid.h"

namespace thrum::specsingan {

inline constexpr int kBlockDepth = 3;  // the convolutions of a stage, which each trim a margin of 1
inline constexpr int kTimeKnots = 12;  // of the bias that depends on time
inline constexpr float kLeak = 0.05F;
inline constexpr float kNormEpsilon = 1e-5F;

inline constexpr int kMaxLayers = 8;
inline constexpr int kMaxFilters = 256;
inline constexpr int kMaxStages = 16;
inline constexpr int kMinFft = 64;
inline constexpr int kMaxFft = 4096;
inline constexpr int kMinSide = 8;  // of a spectrogram at any stage
inline constexpr int kMaxCells = 1 << 20;
inline constexpr int kMaxFeatures = 1 << 26;  // cells times filters
inline constexpr double kMaxOffsetSeconds = 10;

// How one layer of the sound joins the mix.
struct Layer {
  double gain = 1;
  int offset = 0;  // in samples
};

struct Shape {
  int rate = 44100;
  int fft_size = 512;
  int frames = 0;  // of the whole spectrogram
  int filters = 64;
  bool normalized = true;  // each convolution but the last is followed by batch normalisation
  bool placed = false;     // the stages have biases that depend on frequency and time
  // Bins by frames. The last is the whole spectrogram, unless training was stopped early.
  std::vector<GridSize> stages{};
  std::vector<Layer> layers{};
  double deviation = 1;  // a natural log magnitude is the output times this, plus its bin's `mean`
  double ceiling = 0;    // and no more than this
  double floor = -10;    // the log of what was added to each magnitude, to keep its log finite

  int channels() const { return static_cast<int>(layers.size()); }
  // The channels of a stage's noise that run across all bins, from which it can make clicks.
  int streaks(int stage) const { return placed && stage > 0 ? filters / 4 : 0; }
  int hop() const { return fft_size / 4; }
  // The silence that the spectrogram holds before the attack, in samples.
  int lead() const { return fft_size / 2; }
  GridSize whole() const { return {fft_size / 2 + 1, frames}; }

  void write(TensorFile& file) const;
  // Throws Error.
  static Shape read(const TensorFile& file);
};

bool is_fft_size(int size);

// "stage2", the start of the names of that stage's tensors.
std::string stage_name(int stage);
// "stage2.0"
std::string block_name(int stage, int depth);

// The seed of the noise that the generator plays when it has no variation.
inline constexpr std::uint64_t kPlainSeed = 0;

// Adds Gaussian noise of deviation `gain`. The first `streaks` channels also get a louder noise
// that is the same in all rows. A larger grid gets the same noise, and more beyond it.
void add_noise(std::uint64_t seed, float gain, int streaks, Grid& grid);

}  // namespace thrum::specsingan
