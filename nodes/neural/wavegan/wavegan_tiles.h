// A convolution of 7 taps by Winograd's minimal filtering (Lavin and Gray, "Fast algorithms for
// convolutional neural networks"). A tile of 4 frames takes 10 products by a matrix and not 28,
// which pays in wide layers, where the direct form is bound by arithmetic.
#pragma once

#include <span>
#include <vector>

#include "nodes/dsp/neural/conv_net.h"

namespace thrum::wavegan {

class TiledLayer {
 public:
  static bool suits(const ConvShape& shape, int frames);

  // As a ConvLayer that keeps the number of frames and ends in a leaky ReLU.
  TiledLayer(const ConvShape& shape, std::span<const float> weights, std::vector<float> bias,
             int frames);

  // `scratch` grows to what is needed.
  void run(ConvRunner& runner, std::span<const float> in, std::span<float> out,
           std::vector<float>& scratch) const;

 private:
  ConvShape shape_;
  int frames_;
  std::vector<float> bias_;
  std::vector<ConvLayer> products_;
};

}  // namespace thrum::wavegan
