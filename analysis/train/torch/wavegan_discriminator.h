// One of the adversarial preset's small discriminators.
#pragma once

#include "analysis/train/torch/wavegan_layers.h"
// The rest must follow it.
#include <string>
#include <vector>

namespace thrum::wavegan {

// Convolutions, and a score whose weights depend on the class (Miyato and Koyama, "cGANs with
// projection discriminator").
class Discriminator {
 public:
  // It first packs `fold` columns into the channels of one, which is a stride that costs nothing,
  // and then reads three columns and `rows` rows.
  struct Layer {
    int out;
    int fold = 1;
    int rows = 1;
    int row_stride = 1;
  };

  struct Design {
    std::string name;
    std::vector<Layer> layers;
    // The axes of time, over which the last layer is averaged. The discriminator then judges
    // texture, and cannot learn where things are in a recording.
    std::vector<std::int64_t> pooled{};
  };

  // Adds its parameters to `network`, which must outlive it. Inputs are shaped like `sample`:
  // [example, row, column, channel].
  Discriminator(Design design, const at::Tensor& sample, int classes, Network& network);

  // One for each example. The convolutions work in `type`.
  at::Tensor scores(const at::Tensor& input, const at::Tensor& classes, at::ScalarType type) const;

 private:
  std::string layer_name(std::size_t index) const;
  at::Tensor features(const at::Tensor& input, at::ScalarType type) const;

  Design design_;
  const Network* network_;
};

}  // namespace thrum::wavegan
