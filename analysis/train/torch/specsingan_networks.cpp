#include "analysis/train/torch/specsingan_networks.h"

#include <ATen/TensorOperators.h>
#include <ATen/ops/cat.h>
#include <ATen/ops/constant_pad_nd.h>
#include <ATen/ops/conv2d.h>
#include <ATen/ops/instance_norm.h>
#include <ATen/ops/leaky_relu.h>
#include <ATen/ops/zeros.h>

#include <algorithm>
#include <cmath>

#include "analysis/train/torch/parameters.h"

namespace thrum::specsingan {
namespace {

constexpr int kKernelCells = 9;
constexpr double kPaperDeviation = 0.02;

at::Tensor gaussian(at::IntArrayRef shape, double deviation, at::Device device, Random& random) {
  const at::Tensor tensor = at::zeros(shape);
  for (float& value : train::values_of(tensor)) {
    value = static_cast<float>(deviation * random.normal());
  }
  return tensor.to(device);
}

// A `gain` of 1 keeps the level through a rectifier, as He and others have it; 0 stands for the
// one deviation that ConSinGAN uses everywhere.
void add_convolution(Weights& weights, const std::string& name, int inputs, int outputs,
                     double gain, at::Device device, Random& random) {
  const int taps = inputs * kKernelCells;
  const double deviation = gain > 0 ? gain * std::sqrt(2.0 / taps) : kPaperDeviation;
  weights[name + ".weight"] = gaussian({outputs, taps}, deviation, device, random);
  weights[name + ".bias"] = at::zeros({outputs}, device);
}

at::Tensor convolve(const Weights& weights, const std::string& name, const at::Tensor& in,
                    int padding, int dilation = 1) {
  const at::Tensor& kernel = weights.at(name + ".weight");
  return at::conv2d(in, kernel.view({kernel.size(0), -1, 3, 3}), weights.at(name + ".bias"), 1,
                    padding, dilation);
}

// Some of the points of one resized axis.
class AxisResize {
 public:
  AxisResize(int from, int to, int first, int count) : taps_(cubic_taps(from, to)) {
    taps_.resize(first + count);
    taps_.erase(taps_.begin(), taps_.begin() + first);
    for (const ResizeTaps& taps : taps_) {
      begin_ = std::min(begin_, taps.first);
      end_ = std::max(end_, taps.first + static_cast<int>(taps.weights.size()));
    }
  }

  // The points that it reads.
  int begin() const { return begin_; }
  int end() const { return end_; }

  // Resizes the first dimension of `lines`, which starts at the point `first`.
  at::Tensor apply(const at::Tensor& lines, int first) const {
    const at::Tensor matrix = at::zeros({std::ssize(taps_), lines.size(0)});
    float* row = train::values_of(matrix).data();
    for (const ResizeTaps& taps : taps_) {
      std::ranges::copy(taps.weights, row + taps.first - first);
      row += lines.size(0);
    }
    std::vector<std::int64_t> sizes = lines.sizes().vec();
    sizes[0] = matrix.size(0);
    return matrix.to(lines.device()).mm(lines.flatten(1)).view(sizes);
  }

 private:
  std::vector<ResizeTaps> taps_;
  int begin_ = kMaxCells;
  int end_ = 0;
};

// One window of a resized picture.
struct Resize {
  Resize(GridSize from, GridSize to, const Window& window)
      : down(from.rows, to.rows, window.row, window.size.rows),
        across(from.columns, to.columns, window.column, window.size.columns) {}

  // `part` is the window `known` of the picture.
  at::Tensor apply(const at::Tensor& part, const Window& known = {}) const {
    const at::Tensor wide = across.apply(part.permute({3, 2, 0, 1}), known.column);
    return down.apply(wide.permute({1, 2, 0, 3}), known.row)
        .permute({1, 3, 0, 2})
        .contiguous(at::MemoryFormat::ChannelsLast);
  }

  AxisResize down;
  AxisResize across;
};

Window read_by_either(const Resize& a, const Resize& b) {
  const int row = std::min(a.down.begin(), b.down.begin());
  const int column = std::min(a.across.begin(), b.across.begin());
  return {row,
          column,
          {std::max(a.down.end(), b.down.end()) - row,
           std::max(a.across.end(), b.across.end()) - column}};
}

}  // namespace

at::Tensor to_torch(const Grid& grid, at::Device device) {
  return train::view_of(grid.values(), {1, grid.size().rows, grid.size().columns, grid.channels()})
      .clone()
      .permute({0, 3, 1, 2})
      .to(device);
}

at::Tensor crop(const at::Tensor& picture, const Window& window) {
  return picture.narrow(2, window.row, window.size.rows)
      .narrow(3, window.column, window.size.columns);
}

struct GrowingGenerator::Pass {
  const NoiseSource& noise;
  std::vector<GridSize> sizes;
};

GrowingGenerator::GrowingGenerator(Shape shape, at::Device device, std::uint64_t seed)
    : shape_(std::move(shape)), device_(device), seed_(seed) {
  Random random(seed);
  add_block("head", shape_.channels(), 0.5, random);
  add_convolution(weights_, "tail", shape_.filters, shape_.channels(), shape_.normalized ? 0 : 0.5,
                  device, random);
  if (shape_.placed) {
    weights_["stage0.by_time"] = gaussian({kTimeKnots, shape_.filters}, 0.1, device, random);
  }
}

void GrowingGenerator::add_block(const std::string& name, int inputs, double gain, Random& random) {
  const int filters = shape_.filters;
  add_convolution(weights_, name, inputs, filters, shape_.normalized ? 0 : gain, device_, random);
  if (!shape_.normalized) return;
  weights_[name + ".scale"] = gaussian({filters}, kPaperDeviation, device_, random) + 1;
  weights_[name + ".shift"] = at::zeros({filters}, device_);
}

// In ConSinGAN a new stage is a copy of the one before. Without normalisation that would double
// the features, so there it starts by adding next to nothing.
void GrowingGenerator::grow(GridSize size, float noise_gain) {
  const int index = static_cast<int>(shape_.stages.size());
  shape_.stages.push_back(size);
  noise_gains_.push_back(noise_gain);
  Random random(derive_seed(seed_, index));
  for (int depth = 0; depth < kBlockDepth; ++depth) {
    const std::string name = block_name(index, depth);
    add_block(name, shape_.filters, index > 0 && depth == kBlockDepth - 1 ? 0.1 : 1, random);
    if (index == 0 || !shape_.normalized) continue;
    for (const char* part : {".weight", ".bias", ".scale", ".shift"}) {
      weights_[name + part] = weights_.at(block_name(index - 1, depth) + part).detach().clone();
    }
  }
  if (!shape_.placed) return;
  weights_[stage_name(index) + ".by_frequency"] =
      at::zeros({size.grown(kBlockDepth).rows, shape_.filters}, device_);
}

at::Tensor GrowingGenerator::block(const std::string& name, const at::Tensor& in,
                                   int padding) const {
  at::Tensor out = convolve(weights_, name, in, padding);
  if (shape_.normalized) {
    // The thesis's batch is one spectrogram, so each of ours is normalised alone.
    out = at::instance_norm(out, weights_.at(name + ".scale"), weights_.at(name + ".shift"), {}, {},
                            /*use_input_stats=*/true, 0, kNormEpsilon, /*cudnn_enabled=*/true);
  }
  return at::leaky_relu(out, kLeak);
}

at::Tensor GrowingGenerator::stage(int index, at::Tensor in, int first_row) const {
  if (shape_.placed) {
    const at::Tensor& biases = weights_.at(stage_name(index) + ".by_frequency");
    in = in + biases.narrow(0, first_row, in.size(2)).t().unsqueeze(2);
  }
  for (int depth = 0; depth < kBlockDepth; ++depth) in = block(block_name(index, depth), in, 0);
  return in;
}

at::Tensor GrowingGenerator::first_features(const Pass& pass) const {
  constexpr int kZeros = kBlockDepth - 1;
  const GridSize size = pass.sizes[0];
  const at::Tensor head = block("head", pass.noise(0, {.size = size}) * noise_gains_[0], 1);
  at::Tensor in =
      at::constant_pad_nd(Resize(size, size.grown(1), {.size = size.grown(1)}).apply(head),
                          {kZeros, kZeros, kZeros, kZeros});
  if (shape_.placed) {
    const int trained = shape_.stages[0].columns;
    const int columns = trained + 2 * kBlockDepth;
    const at::Tensor biases =
        AxisResize(kTimeKnots, columns, 0, columns).apply(weights_.at("stage0.by_time"), 0);
    const std::vector<at::Tensor> parts =
        biases.split_with_sizes({kBlockDepth, trained, kBlockDepth});
    const at::Tensor middle = AxisResize(trained, size.columns, 0, size.columns).apply(parts[1], 0);
    in = in + at::cat({parts[0], middle, parts[2]}).t().unsqueeze(1);
  }
  return stage(0, in.contiguous(at::MemoryFormat::ChannelsLast), 0);
}

at::Tensor GrowingGenerator::features(const Pass& pass, int index, const Window& window) const {
  if (index == 0) return crop(first_features(pass), window);
  const GridSize from = pass.sizes[index - 1];
  const GridSize to = pass.sizes[index];
  const Window wider{window.row, window.column, window.size.grown(kBlockDepth)};
  const Resize skip(from, to, window);
  const Resize enlarge(from, to.grown(kBlockDepth), wider);
  const Window known = read_by_either(skip, enlarge);
  const at::Tensor below = features(pass, index - 1, known);
  const at::Tensor in =
      enlarge.apply(below, known).add(pass.noise(index, wider), noise_gains_[index]);
  return stage(index, in, window.row) + skip.apply(below, known);
}

at::Tensor GrowingGenerator::run(const NoiseSource& noise, const Window& window,
                                 double stretch) const {
  Pass pass{noise, shape_.stages};
  for (GridSize& size : pass.sizes) size.columns = stretched(size.columns, stretch);
  const GridSize all = pass.sizes.back();
  // The last convolution reads one cell around the window.
  const int row = std::max(window.row - 1, 0);
  const int column = std::max(window.column - 1, 0);
  const Window around{row,
                      column,
                      {std::min(window.row + window.size.rows + 1, all.rows) - row,
                       std::min(window.column + window.size.columns + 1, all.columns) - column}};
  const at::Tensor last = features(pass, static_cast<int>(pass.sizes.size()) - 1, around);
  return crop(convolve(weights_, "tail", last, 1),
              {window.row - row, window.column - column, window.size});
}

Critic::Critic(std::string name, const Shape& shape, int dilation, at::Device device,
               std::uint64_t seed)
    : name_(std::move(name)), dilation_(dilation), placed_(shape.placed) {
  Random random(derive_seed(seed, name_));
  const auto add = [&](const std::string& part, int inputs, int outputs) {
    add_convolution(weights_, name_ + part, inputs, outputs, placed_ ? 1 : 0, device, random);
  };
  for (int i = 0; i < shape.channels(); ++i) add(".in" + std::to_string(i), 1, shape.filters);
  for (int i = 0; i < kBlockDepth; ++i) add("." + std::to_string(i), shape.filters, shape.filters);
  add(".out", shape.filters, 1);
  if (!placed_) return;
  weights_[name_ + ".by_frequency"] = at::zeros({shape.whole().rows, shape.filters}, device);
}

at::Tensor Critic::run(const at::Tensor& pictures, int first_row, int rows) const {
  // ConSinGAN does not pad, which leaves the lowest bins and the attack in few patches, and a
  // small picture in none.
  const bool fits =
      std::min(pictures.size(2), pictures.size(3)) > 2 * (kBlockDepth + 2) * dilation_;
  const int padding = fits && !placed_ ? 0 : dilation_;
  const auto layer = [&](const std::string& part, const at::Tensor& in) {
    return convolve(weights_, name_ + part, in, padding, dilation_);
  };
  std::vector<at::Tensor> layers;
  layers.reserve(pictures.size(1));
  for (int i = 0; i < pictures.size(1); ++i) {
    layers.push_back(layer(".in" + std::to_string(i), pictures.narrow(1, i, 1)));
  }
  at::Tensor x =
      (layers.size() > 1 ? at::cat(layers) : layers[0]).contiguous(at::MemoryFormat::ChannelsLast);
  if (placed_) {
    const at::Tensor& biases = weights_.at(name_ + ".by_frequency");
    const AxisResize shrink(static_cast<int>(biases.size(0)), rows, first_row,
                            static_cast<int>(x.size(2)));
    x = x + shrink.apply(biases, 0).t().unsqueeze(2);
  }
  for (int i = 0; i < kBlockDepth; ++i)
    x = layer("." + std::to_string(i), at::leaky_relu(x, kLeak));
  return layer(".out", at::leaky_relu(x, kLeak));
}

}  // namespace thrum::specsingan
