// Runs a model from `thrum train classifier`. FORMAT.md has its format.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/measure/vectors.h"
#include "base/audio/tensors.h"
#include "nodes/dsp/neural/conv_net.h"
#include "nodes/dsp/neural/grid.h"

namespace thrum {

class Classifier {
 public:
  static constexpr std::string_view kFormat = "thrum-classifier-1";

  // Each has a row for each spectrogram.
  struct Output {
    Vectors embeddings;
    Vectors probabilities;
  };

  // Throws Error.
  explicit Classifier(const TensorFile& file);

  // Of inception::spectrograms(). To cancel, throw from `poll`. Throws Error if the weights
  // overflow.
  Output classify(std::span<const Grid> spectrograms, const std::function<void()>& poll = {});

 private:
  std::string path_;
  std::vector<std::string> classes_;
  std::map<std::string, ConvLayer> layers_;
  std::vector<float> weights_;  // [class][dimension]
  std::vector<float> biases_;
  ConvRunner runner_;
};

}  // namespace thrum
