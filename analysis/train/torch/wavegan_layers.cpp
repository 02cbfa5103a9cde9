#include "analysis/train/torch/wavegan_layers.h"

#include <ATen/TensorOperators.h>
#include <ATen/ops/conv2d.h>

namespace thrum::wavegan {

at::Tensor compressed(const at::Tensor& sounds, double polarity) {
  constexpr double kPreEmphasis = 0.9;
  // Samples below this level stay as they are, and louder ones count by their logarithm.
  constexpr double kKnee = 0.003;
  return ((sounds.slice(1, 1) - kPreEmphasis * sounds.slice(1, 0, -1)) * (polarity / kKnee))
             .asinh() /
         4;
}

at::Tensor convolve(const at::Tensor& signal, const at::Tensor& weights, const at::Tensor& bias) {
  const auto as_image = [](const at::Tensor& x) { return x.unsqueeze(1).permute({0, 3, 1, 2}); };
  const std::vector<std::int64_t> padding{0, weights.size(1) / 2};
  return at::conv2d(as_image(signal), as_image(weights), bias, 1, padding)
      .permute({0, 2, 3, 1})
      .squeeze(1);
}

}  // namespace thrum::wavegan
