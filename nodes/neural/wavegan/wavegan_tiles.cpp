// A frame's taps are a polynomial, and so are a tile's outputs. Their product is found from its
// values at 10 points.
#include "nodes/neural/wavegan/wavegan_tiles.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "nodes/dsp/core/weighted_sum.h"

namespace thrum::wavegan {
namespace {

constexpr int kTaps = 7;
constexpr int kTile = 4;
constexpr int kCount = kTaps + kTile - 1;
// Pairs of opposites and of reciprocals keep the rounding errors small.
constexpr std::array<double, kCount> kPoints{1, -1, 0.6, -0.6, 1 / 0.6, -1 / 0.6, 0.2, -0.2, 5, -5};

using Table = std::array<std::array<float, kCount>, kCount>;

// [point][exponent].
constexpr Table kPowers = [] {
  Table table{};
  for (int point = 0; point < kCount; ++point) {
    double power = 1;
    for (float& entry : table[point]) {
      entry = static_cast<float>(power);
      power *= kPoints[point];
    }
  }
  return table;
}();

// The coefficients of the polynomial that is 1 at each point and 0 at the others.
constexpr Table kLagrange = [] {
  Table table{};
  for (int point = 0; point < kCount; ++point) {
    std::array<double, kCount> terms{1};
    for (int other = 0; other < kCount; ++other) {
      if (other == point) continue;
      for (int i = kCount - 1; i >= 0; --i) {
        terms[i] = ((i > 0 ? terms[i - 1] : 0) - kPoints[other] * terms[i]) /
                   (kPoints[point] - kPoints[other]);
      }
    }
    for (int i = 0; i < kCount; ++i) table[point][i] = static_cast<float>(terms[i]);
  }
  return table;
}();

}  // namespace

// With few frames, the time goes to reading the weights, of which this form has more.
bool TiledLayer::suits(const ConvShape& shape, int frames) {
  return shape.width.kernel == kTaps && shape.activation == ConvActivation::kLeakyRelu &&
         shape.in_channels >= 64 && frames >= 32 && frames % kTile == 0 &&
         shape.out_channels % kTile == 0;
}

TiledLayer::TiledLayer(const ConvShape& shape, std::span<const float> weights,
                       std::vector<float> bias, int frames)
    : shape_(shape), frames_(frames), bias_(std::move(bias)) {
  std::vector<float> values(weights.size() / kTaps);
  for (const auto& powers : kPowers) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] =
          std::inner_product(powers.begin(), powers.begin() + kTaps, &weights[i * kTaps], 0.0F);
    }
    products_.push_back(
        {{shape.in_channels, shape.out_channels}, values, {}, {.width = frames / kTile}});
  }
}

void TiledLayer::run(ConvRunner& runner, std::span<const float> in, std::span<float> out,
                     std::vector<float>& scratch) const {
  const int tiles = frames_ / kTile;
  const std::size_t ins = shape_.in_channels;
  const std::size_t outs = shape_.out_channels;
  scratch.resize(std::max(scratch.size(), tiles * (ins + kCount * outs)));
  const std::span mixed = std::span(scratch).first(tiles * ins);
  const std::span products = std::span(scratch).subspan(tiles * ins);
  std::array<WeightedRun, kCount> runs{};
  for (int point = 0; point < kCount; ++point) {
    for (int tile = 0; tile < tiles; ++tile) {
      const int first = tile * kTile - kTaps / 2;
      std::size_t count = 0;
      for (int frame = std::max(first, 0); frame < std::min(first + kCount, frames_); ++frame) {
        runs[count++] = {&in[frame * ins], kLagrange[point][frame - first]};
      }
      weighted_sum(nullptr, std::span(runs).first(count), mixed.subspan(tile * ins, ins));
    }
    runner.run(products_[point], {.width = tiles}, mixed, products.subspan(point * outs * tiles));
  }
  for (int frame = 0; frame < frames_; ++frame) {
    for (int point = 0; point < kCount; ++point) {
      runs[point] = {&products[(point * tiles + frame / kTile) * outs],
                     kPowers[point][frame % kTile]};
    }
    const std::span row = out.subspan(frame * outs, outs);
    weighted_sum(bias_.data(), runs, row);
    const float leak = shape_.leak;
    // In fours, which the compiler turns into SIMD.
    for (std::size_t i = 0; i < outs; i += kTile) {
      for (float& value : row.subspan(i).first<kTile>()) value = std::max(value, leak * value);
    }
  }
}

}  // namespace thrum::wavegan
