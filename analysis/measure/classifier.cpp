#include "analysis/measure/classifier.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "analysis/measure/inception.h"
#include "analysis/measure/series.h"
#include "base/error.h"
#include "nodes/neural/metadata.h"

namespace thrum {
namespace {

std::vector<std::string> checked_classes(const TensorFile& file) {
  check_format(file, Classifier::kFormat, "thrum train classifier");
  return metadata_classes(file, 2);
}

// The maximum over `size` by `size` cells, from `reach` cells before each `stride`th.
Grid max_pool(const Grid& in, int size, int stride, int reach) {
  const auto [rows, columns] = in.size();
  Grid out({rows / stride, columns / stride}, in.channels());
  std::ranges::fill(out.values(), std::numeric_limits<float>::lowest());
  const auto larger = [](float a, float b) { return std::max(a, b); };
  for (int row = 0; row < out.size().rows; ++row) {
    for (int column = 0; column < out.size().columns; ++column) {
      const std::span<float> cell = out.cell(row, column);
      const int top = row * stride - reach;
      const int left = column * stride - reach;
      for (int y = std::max(0, top); y < std::min(rows, top + size); ++y) {
        for (int x = std::max(0, left); x < std::min(columns, left + size); ++x) {
          std::ranges::transform(cell, in.cell(y, x), cell.begin(), larger);
        }
      }
    }
  }
  return out;
}

struct GridOps {
  Grid convolve(const std::string& name, const Grid& in) const {
    const ConvLayer& layer = layers.at(name);
    Grid out(in.size(), layer.shape().out_channels);
    runner.run(layer, {in.size().rows, in.size().columns}, in.values(), out.values());
    return out;
  }

  static Grid halve(const Grid& in) { return max_pool(in, 2, 2, 0); }
  static Grid dilate(const Grid& in) { return max_pool(in, 3, 1, 1); }

  // The parts have one shape.
  static Grid join(const std::vector<Grid>& parts) {
    const int width = parts[0].channels();
    Grid out(parts[0].size(), width * static_cast<int>(parts.size()));
    auto to = out.values().begin();
    for (std::size_t first = 0; first < parts[0].values().size(); first += width) {
      for (const Grid& part : parts) to = std::copy_n(&part.values()[first], width, to);
    }
    return out;
  }

  const std::map<std::string, ConvLayer>& layers;
  ConvRunner& runner;
};

std::vector<double> embedding_of(const Grid& grid) {
  std::vector<double> mean(grid.channels());
  const double share = 1.0 * mean.size() / grid.values().size();
  for (std::size_t i = 0; i < grid.values().size(); ++i) {
    mean[i % mean.size()] += share * grid.values()[i];
  }
  const double square =
      std::inner_product(mean.begin(), mean.end(), mean.begin(), 0.0) / mean.size();
  for (double& value : mean) value /= std::sqrt(square + inception::kMinMeanSquare);
  return mean;
}

std::vector<double> softmax(std::vector<double> logits) {
  const double highest = std::ranges::max(logits);
  for (double& value : logits) value = std::exp(value - highest);
  const double total = sum(logits);
  for (double& value : logits) value /= total;
  return logits;
}

}  // namespace

Classifier::Classifier(const TensorFile& file)
    : path_(file.path),
      classes_(checked_classes(file)),
      weights_(file.tensor("score.weight", {classes_.size(), inception::kDimensions}).values),
      biases_(file.tensor("score.bias", {classes_.size()}).values) {
  for (const inception::Layer& layer : inception::layers()) {
    const ConvAxis axis{layer.kernel, layer.kernel / 2, layer.kernel / 2};
    const std::size_t out = layer.out;
    const std::size_t inputs = std::size_t{1} * layer.in * layer.kernel * layer.kernel;
    layers_.try_emplace(layer.name,
                        ConvShape{layer.in, layer.out, axis, axis, ConvActivation::kRelu},
                        file.tensor(layer.name + ".weight", {out, inputs}).values,
                        file.tensor(layer.name + ".bias", {out}).values,
                        ConvSize{inception::kInputSize.rows, inception::kInputSize.columns});
  }
}

Classifier::Output Classifier::classify(std::span<const Grid> spectrograms,
                                        const std::function<void()>& poll) {
  Output output{{inception::kDimensions}, {classes_.size()}};
  const GridOps ops{layers_, runner_};
  for (const Grid& spectrogram : spectrograms) {
    if (poll) poll();
    const std::vector<double> embedding = embedding_of(inception::run_blocks(ops, spectrogram));
    if (!std::isfinite(sum(embedding))) {
      throw Error(fmt::format("the weights of '{}' overflow; train it again", path_));
    }
    std::vector<double> logits;
    logits.reserve(classes_.size());
    for (std::size_t i = 0; i < classes_.size(); ++i) {
      logits.push_back(std::inner_product(embedding.begin(), embedding.end(),
                                          &weights_[i * embedding.size()], double{biases_[i]}));
    }
    output.embeddings.append({embedding.size(), embedding});
    output.probabilities.append({logits.size(), softmax(logits)});
  }
  return output;
}

}  // namespace thrum
