// SpecSinGAN's growing generator (Barahona-Ríos, section 6.2.2), on oneDNN.
#pragma once

#include <cstdint>
#include <vector>

#include "nodes/dsp/neural/conv_net.h"
#include "nodes/neural/specsingan/specsingan_model.h"

namespace thrum::specsingan {

// Gaussian noise that lies between the plain noise, at a variation of 0, and a seed's own, at 1.
// Above that it is the seed's, louder.
struct Noise {
  std::uint64_t seed = 0;
  float variation = 1;

  // Each `stream` is independent of the others.
  void add_to(Grid& grid, int stream, float gain, int streaks = 0) const;
  // A placed model's coarsest noise moves the take away from the source, so its plain part is zero.
  void add_to_stage(Grid& grid, const Shape& shape, int stage, float gain) const;
};

// Never changes, so threads may share it.
class Generator {
 public:
  // The memory of one thread.
  struct Scratch {
    ConvRunner runner;
    GridResizer resizer;
    Grid features, in, out, skip;
  };

  // Throws Error when a tensor is missing or has another shape.
  Generator(const Shape& shape, const TensorFile& file);

  // The standardised spectrogram at the size of the last stage, with its length times `stretch`
  // and a channel for each layer. Valid until the scratch memory is next used.
  const Grid& run(const Noise& noise, double stretch, Scratch& scratch) const;

 private:
  // A convolution, with or without batch normalisation, and a leaky rectifier.
  struct Block {
    ConvLayer convolution;
    std::vector<float> scale{};
    std::vector<float> shift{};

    void run(const Grid& in, Grid& out, ConvRunner& runner) const;
  };

  struct Stage {
    GridSize size;
    float noise_gain;
    std::vector<Block> blocks{};
    std::vector<float> by_frequency{};
  };

  Block read_block(const TensorFile& file, const std::string& name, int inputs, GridSize size,
                   int padding) const;
  void start(const Noise& noise, GridSize size, Scratch& scratch) const;
  void add_by_time(int columns, Scratch& scratch) const;

  Shape shape_;
  Block head_;
  std::vector<Stage> stages_;
  Grid by_time_;  // one row of the first stage's input, at the length of the source
  ConvLayer tail_;
};

// The columns of a spectrogram whose length is multiplied by `stretch`.
int stretched(int columns, double stretch);

}  // namespace thrum::specsingan
