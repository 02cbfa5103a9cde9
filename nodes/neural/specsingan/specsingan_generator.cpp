#include "nodes/neural/specsingan/specsingan_generator.h"

#include <algorithm>
#include <cmath>

#include "base/random.h"
#include "nodes/dsp/core/mix.h"

namespace thrum::specsingan {
namespace {

ConvLayer read_convolution(const TensorFile& file, const std::string& name, ConvShape shape,
                           GridSize size, int padding) {
  shape.height = shape.width = {.kernel = 3, .pad_before = padding, .pad_after = padding};
  const std::size_t inputs = shape.in_channels;
  const std::size_t outputs = shape.out_channels;
  return {shape,
          file.tensor(name + ".weight", {outputs, inputs, 3, 3}).values,
          file.tensor(name + ".bias", {outputs}).values,
          {size.rows, size.columns}};
}

void convolve(const ConvLayer& layer, const Grid& in, Grid& out, ConvRunner& runner) {
  const ConvSize size{in.size().rows, in.size().columns};
  const ConvSize result = layer.output_size(size);
  out.reshape({result.height, result.width}, layer.shape().out_channels);
  runner.run(layer, size, in.values(), out.values());
}

// A batch is one spectrogram, in playing as in training, so the statistics are its own.
void normalize_and_rectify(Grid& grid, std::vector<float> scale, std::vector<float> shift) {
  const std::size_t channels = scale.size();
  const std::span<float> values = grid.values();
  std::vector<double> sums(channels);
  std::vector<double> squares(channels);
  for (std::size_t at = 0; at < values.size(); at += channels) {
    for (std::size_t c = 0; c < channels; ++c) {
      const double value = values[at + c];
      sums[c] += value;
      squares[c] += value * value;
    }
  }
  const double cells = 1.0 * grid.size().rows * grid.size().columns;
  for (std::size_t c = 0; c < channels; ++c) {
    const double mean = sums[c] / cells;
    const double variance = std::max(squares[c] / cells - mean * mean, 0.0);
    scale[c] /= static_cast<float>(std::sqrt(variance + kNormEpsilon));
    shift[c] -= static_cast<float>(mean) * scale[c];
  }
  for (std::size_t at = 0; at < values.size(); at += channels) {
    for (std::size_t c = 0; c < channels; ++c) {
      const float value = values[at + c] * scale[c] + shift[c];
      values[at + c] = std::max(value, kLeak * value);
    }
  }
}

// `biases` holds a cell for each row.
void add_by_row(std::span<const float> biases, Grid& grid) {
  const std::size_t channels = grid.channels();
  for (int row = 0; row < grid.size().rows && !biases.empty(); ++row) {
    for (int column = 0; column < grid.size().columns; ++column) {
      add_scaled(&biases[row * channels], 1, grid.cell(row, column));
    }
  }
}

void clear(Grid& grid, GridSize size, int channels) {
  grid.reshape(size, channels);
  std::ranges::fill(grid.values(), 0.0F);
}

}  // namespace

int stretched(int columns, double stretch) {
  return static_cast<int>(std::lround(columns * stretch));
}

void Noise::add_to(Grid& grid, int stream, float gain, int streaks) const {
  const float plain = std::sqrt(std::max(1 - variation * variation, 0.0F));
  add_noise(derive_seed(kPlainSeed, stream), gain * plain, streaks, grid);
  add_noise(derive_seed(derive_seed(seed, "take"), stream), gain * variation, streaks, grid);
}

void Noise::add_to_stage(Grid& grid, const Shape& shape, int stage, float gain) const {
  if (shape.placed && stage == 0) {
    Noise{seed}.add_to(grid, stage, gain * variation);
  } else {
    add_to(grid, stage, gain, shape.streaks(stage));
  }
}

void Generator::Block::run(const Grid& in, Grid& out, ConvRunner& runner) const {
  convolve(convolution, in, out, runner);
  if (!scale.empty()) normalize_and_rectify(out, scale, shift);
}

Generator::Generator(const Shape& shape, const TensorFile& file)
    : shape_(shape),
      head_(read_block(file, "head", shape.channels(), shape.stages[0], 1)),
      tail_(read_convolution(file, "tail", {shape.filters, shape.channels()}, shape.stages.back(),
                             1)) {
  const std::size_t filters = shape.filters;
  const Tensor& gains = file.tensor("noise_gains", {shape.stages.size()});
  for (int i = 0; i < std::ssize(shape.stages); ++i) {
    Stage& stage = stages_.emplace_back(Stage{shape.stages[i], gains.values[i]});
    for (int depth = 0; depth < kBlockDepth; ++depth) {
      stage.blocks.push_back(read_block(file, block_name(i, depth), shape.filters,
                                        stage.size.grown(kBlockDepth - depth), 0));
    }
    if (!shape.placed) continue;
    const std::size_t rows = stage.size.grown(kBlockDepth).rows;
    stage.by_frequency = file.tensor(stage_name(i) + ".by_frequency", {rows, filters}).values;
  }
  if (!shape.placed) return;
  Grid knots({1, kTimeKnots}, shape.filters);
  std::ranges::copy(file.tensor("stage0.by_time", {kTimeKnots, filters}).values,
                    knots.values().begin());
  GridResizer().resize(knots, {1, shape.stages[0].grown(kBlockDepth).columns}, by_time_);
}

Generator::Block Generator::read_block(const TensorFile& file, const std::string& name, int inputs,
                                       GridSize size, int padding) const {
  const ConvShape shape{
      .in_channels = inputs,
      .out_channels = shape_.filters,
      .activation = shape_.normalized ? ConvActivation::kNone : ConvActivation::kLeakyRelu,
      .leak = kLeak};
  Block block{read_convolution(file, name, shape, size, padding)};
  if (shape_.normalized) {
    const std::size_t filters = shape_.filters;
    block.scale = file.tensor(name + ".scale", {filters}).values;
    block.shift = file.tensor(name + ".shift", {filters}).values;
  }
  return block;
}

// Leaves the first stage's input in scratch.in. As in ConSinGAN, part of its margin comes from
// enlarging the features, which gives the edges more variety than zeros alone would.
void Generator::start(const Noise& noise, GridSize size, Scratch& scratch) const {
  clear(scratch.in, size, shape_.channels());
  noise.add_to_stage(scratch.in, shape_, 0, stages_[0].noise_gain);
  head_.run(scratch.in, scratch.out, scratch.runner);
  scratch.resizer.resize(scratch.out, size.grown(1), scratch.skip);
  clear(scratch.in, size.grown(kBlockDepth), shape_.filters);
  constexpr int kZeros = kBlockDepth - 1;
  for (int row = 0; row < scratch.skip.size().rows; ++row) {
    std::ranges::copy(scratch.skip.row(row), scratch.in.cell(row + kZeros, kZeros).data());
  }
  if (shape_.placed) add_by_time(size.columns, scratch);
}

// The margins keep their biases at any length, or retargeting would move the attack.
void Generator::add_by_time(int columns, Scratch& scratch) const {
  const std::size_t margin = static_cast<std::size_t>(kBlockDepth) * shape_.filters;
  const std::span<const float> trained = by_time_.values();
  scratch.skip.reshape({1, stages_[0].size.columns}, shape_.filters);
  std::copy(&trained[margin], &trained[trained.size() - margin], scratch.skip.values().begin());
  scratch.resizer.resize(scratch.skip, {1, columns}, scratch.out);
  for (int row = 0; row < scratch.in.size().rows; ++row) {
    const std::span<float> line = scratch.in.row(row);
    add_scaled(trained.data(), 1, line.first(margin));
    add_scaled(scratch.out.values().data(), 1, line.subspan(margin, line.size() - 2 * margin));
    add_scaled(trained.last(margin).data(), 1, line.last(margin));
  }
}

const Grid& Generator::run(const Noise& noise, double stretch, Scratch& scratch) const {
  for (int i = 0; i < std::ssize(stages_); ++i) {
    const Stage& stage = stages_[i];
    const GridSize size{stage.size.rows, stretched(stage.size.columns, stretch)};
    if (i == 0) {
      start(noise, size, scratch);
    } else {
      scratch.resizer.resize(scratch.features, size, scratch.skip);
      scratch.resizer.resize(scratch.features, size.grown(kBlockDepth), scratch.in);
      noise.add_to_stage(scratch.in, shape_, i, stage.noise_gain);
    }
    add_by_row(stage.by_frequency, scratch.in);
    for (const Block& block : stage.blocks) {
      block.run(scratch.in, scratch.out, scratch.runner);
      std::swap(scratch.in, scratch.out);
    }
    std::swap(scratch.in, scratch.features);
    if (i > 0) add_scaled(scratch.skip.values().data(), 1, scratch.features.values());
  }
  convolve(tail_, scratch.features, scratch.out, scratch.runner);
  return scratch.out;
}

}  // namespace thrum::specsingan
