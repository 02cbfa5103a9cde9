// What `thrum train noiseband` can be told.
#pragma once

#include <optional>
#include <string>

#include "analysis/train/options.h"
#include "nodes/neural/noiseband/noiseband_model.h"

namespace thrum::train {

struct NoisebandOptions : TrainOptions {
  std::string controls = "loudness,centroid";  // features and CSV files
  NoiseSynth synth = NoiseSynth::kBands;
  int bands = 2048;
  int taps = 1024;
  int width = 128;
  // The preset decides those left empty.
  std::optional<int> batch{};
  std::optional<int> chunk_samples{};
  std::optional<double> learning_rate{};
};

}  // namespace thrum::train
