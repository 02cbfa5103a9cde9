// What `thrum train wavegan` and `thrum train hifi-wavegan` can be told.
#pragma once

#include "analysis/train/options.h"
#include "nodes/neural/wavegan/wavegan_shape.h"

namespace thrum::train {

// What is left out comes from the preset and the recordings.
struct WaveganOptions : TrainOptions {
  bool hifi = false;
  std::optional<int> length{};
  std::optional<double> rate{};
  std::optional<int> width{};
  std::optional<wavegan::Upsampling> upsampling{};
  std::optional<int> batch{};
  std::optional<double> learning_rate{};
  std::optional<double> warm_start{};      // its share of the budget
  Precision precision = Precision::kAuto;  // of the adversarial preset's discriminators

  std::string method() const { return hifi ? "hifi-wavegan" : "wavegan"; }
};

}  // namespace thrum::train
