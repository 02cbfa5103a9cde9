// What `thrum train classifier` can be told.
#pragma once

#include "analysis/train/options.h"

namespace thrum::train {

// `patch_path` is the model's.
struct ClassifierOptions : TrainOptions {
  static constexpr int kDefaultSteps = 1500;

  double validation = 0.2;  // the share of each class's files that is held out
  int batch = 16;
  double learning_rate = 2e-3;
};

}  // namespace thrum::train
