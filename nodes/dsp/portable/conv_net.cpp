// The convolutions without oneDNN: the values under the kernel at each position are laid in a row
// (im2col), and a dense layer multiplies the rows.
#include "nodes/dsp/neural/conv_net.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "nodes/dsp/neural/dense.h"

namespace thrum {
namespace {

// Positions at a time: enough to repay reading the weights, and few enough to stay in the cache.
constexpr int kBatchRows = 8 * Dense::kRows;

void require(bool holds, const char* cause) {
  if (!holds) throw std::invalid_argument(cause);
}

std::size_t value_count(ConvSize size, int channels) {
  return static_cast<std::size_t>(size.height) * size.width * channels;
}

ConvSize size_after(const ConvShape& shape, ConvSize input) {
  return {shape.height.output_size(input.height), shape.width.output_size(input.width)};
}

ConvSize checked_size_after(const ConvShape& shape, ConvSize input) {
  const ConvSize output = size_after(shape, input);
  require(std::min({input.height, input.width, output.height, output.width}) > 0,
          "a convolution's input is smaller than its kernel");
  return output;
}

void gather(const ConvShape& shape, ConvSize size, const float* in, int top, int left, float* row) {
  const std::size_t channels = shape.in_channels;
  for (int i = 0; i < shape.height.kernel; ++i) {
    const int y = top + i * shape.height.dilation - shape.height.pad_before;
    for (int j = 0; j < shape.width.kernel; ++j, row += channels) {
      const int x = left + j * shape.width.dilation - shape.width.pad_before;
      if (y >= 0 && y < size.height && x >= 0 && x < size.width) {
        std::copy_n(in + (static_cast<std::size_t>(y) * size.width + x) * channels, channels, row);
      } else {
        std::fill_n(row, channels, 0.0F);
      }
    }
  }
}

void activate(const ConvShape& shape, std::span<const float> sums, float* out) {
  if (shape.activation == ConvActivation::kTanh) {
    std::ranges::transform(sums, out, [](float x) { return std::tanh(x); });
    return;
  }
  const float leak = shape.activation == ConvActivation::kNone        ? 1
                     : shape.activation == ConvActivation::kLeakyRelu ? shape.leak
                                                                      : 0;
  std::ranges::transform(sums, out,
                         [&](float x) { return std::max(x, 0.0F) + leak * std::min(x, 0.0F); });
}

}  // namespace

struct ConvLayer::Data {
  ConvShape shape;
  Dense dense;
};

ConvLayer::ConvLayer(const ConvShape& shape, std::span<const float> weights,
                     std::span<const float> bias, ConvSize usual) {
  const std::size_t taps = value_count({shape.height.kernel, shape.width.kernel}, 1);
  const std::size_t channels = shape.in_channels;
  require(weights.size() == taps * channels * shape.out_channels,
          "a convolution's weights do not fit its shape");
  require(bias.empty() || bias.size() == static_cast<std::size_t>(shape.out_channels),
          "a convolution's bias does not fit its shape");
  checked_size_after(shape, usual);
  std::vector<float> channels_last(weights.size());
  for (std::size_t row = 0; row < weights.size(); row += taps * channels) {
    for (std::size_t i = 0; i < taps * channels; ++i) {
      channels_last[row + i % taps * channels + i / taps] = weights[row + i];
    }
  }
  data_ = std::make_shared<Data>(Data{shape, Dense(channels_last, shape.out_channels, bias)});
}

const ConvShape& ConvLayer::shape() const { return data_->shape; }

ConvSize ConvLayer::output_size(ConvSize input) const { return size_after(data_->shape, input); }

struct ConvRunner::State {
  std::vector<float> rows;
  std::vector<float> sums;
};

ConvRunner::ConvRunner() : state_(std::make_unique<State>()) {}

ConvRunner::~ConvRunner() = default;

ConvSize ConvRunner::run(const ConvLayer& layer, ConvSize size, std::span<const float> in,
                         std::span<float> out) {
  const ConvShape& shape = layer.shape();
  const Dense& dense = layer.data_->dense;
  const ConvSize output = checked_size_after(shape, size);
  require(in.size() >= value_count(size, shape.in_channels) &&
              out.size() >= value_count(output, shape.out_channels),
          "a convolution's buffer is too short");
  const std::size_t inputs = dense.inputs();
  const std::size_t outputs = dense.outputs();
  state_->rows.resize(kBatchRows * inputs);
  state_->sums.resize(kBatchRows * outputs);
  const std::size_t positions = value_count(output, 1);
  for (std::size_t first = 0; first < positions; first += kBatchRows) {
    const auto count = static_cast<int>(std::min<std::size_t>(kBatchRows, positions - first));
    for (int i = 0; i < count; ++i) {
      gather(shape, size, in.data(), static_cast<int>((first + i) / output.width),
             static_cast<int>((first + i) % output.width), &state_->rows[i * inputs]);
    }
    // Whole groups of rows, so that a position's rounding does not depend on where it falls.
    const int rows = (count + Dense::kRows - 1) / Dense::kRows * Dense::kRows;
    dense.apply(state_->rows.data(), rows, state_->sums.data());
    for (int i = 0; i < count; ++i) {
      activate(shape, std::span(state_->sums).subspan(i * outputs, shape.out_channels),
               &out[(first + i) * shape.out_channels]);
    }
  }
  return output;
}

}  // namespace thrum
