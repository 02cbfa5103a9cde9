// What `thrum train specsingan` can be told.
#pragma once

#include <optional>

#include "analysis/train/options.h"

namespace thrum::train {

struct SpecsinganOptions : TrainOptions {
  int fft_size = 512;
  double max_seconds = 2;
  bool no_critics = false;
  // The preset decides those left empty.
  std::optional<int> rate{};
  std::optional<int> filters{};
  std::optional<int> stages{};
  std::optional<int> min_size{};
  std::optional<int> dilation{};
  std::optional<double> spread_db{};
};

}  // namespace thrum::train
