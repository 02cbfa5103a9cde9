// The classifier's network and what it hears, which training and `compare` share. It is a small
// relative of Szegedy and others, "Going deeper with convolutions".
#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "nodes/dsp/neural/grid.h"

namespace thrum::inception {

// A spectrogram has a row for each frame and a column for each band. Its channels are the level,
// from -1 at the floor to 1 at the loudest cell, and the band's place, from -1 to 1.
inline constexpr GridSize kInputSize{64, 64};
inline constexpr int kInputChannels = 2;
inline constexpr double kRangeDb = 80;

// One for each window of find_windows().
std::vector<Grid> spectrograms(std::span<const float> samples, double rate);

inline constexpr int kStemChannels = 16;
inline constexpr std::array kBlockChannels{32, 48, 64};
// The embedding is the mean of the last block's cells, scaled to an RMS of 1. Unscaled, the class
// with the longest vectors would decide KID's cubic kernel alone.
inline constexpr double kMinMeanSquare = 1e-12;
inline constexpr int kDimensions = kBlockChannels.back();

// A square convolution that keeps the size, and a ReLU.
struct Layer {
  std::string name;
  int in;
  int out;
  int kernel;
};

std::vector<Layer> layers();

inline std::string block_name(std::size_t block) { return "block" + std::to_string(block); }

// The last block's output. `ops` has convolve(name, x), join(parts) along the channels, and two
// poolings by the maximum: halve(x) over 2 by 2 cells, and dilate(x) over 3 by 3 at the same size.
template <class Ops, class Signal>
Signal run_blocks(Ops& ops, const Signal& input) {
  Signal x = ops.convolve("stem", input);
  for (std::size_t block = 0; block < kBlockChannels.size(); ++block) {
    const std::string name = block_name(block);
    x = ops.halve(x);
    x = ops.join({ops.convolve(name + ".point", x), ops.convolve(name + ".near", x),
                  ops.convolve(name + ".far2", ops.convolve(name + ".far1", x)),
                  ops.convolve(name + ".pool", ops.dilate(x))});
  }
  return x;
}

}  // namespace thrum::inception
