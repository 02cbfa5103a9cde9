// The convolutions, on oneDNN and in the portable build, against plain loops.
#include "nodes/dsp/neural/conv_net.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>
#include <random>
#include <thread>
#include <vector>

extern "C" int omp_get_max_threads();
extern "C" void omp_set_num_threads(int count);

namespace thrum {
namespace {

std::vector<float> noise(int count) {
  std::mt19937 random(count);
  std::vector<float> values(count);
  for (float& value : values) value = std::uniform_real_distribution<float>(-0.5F, 0.5F)(random);
  return values;
}

struct ConvCase {
  ConvShape shape;
  std::vector<float> weights =
      noise(shape.out_channels * shape.in_channels * shape.height.kernel * shape.width.kernel);
  std::vector<float> bias = noise(shape.out_channels);

  float activate(float sum) const {
    if (shape.activation == ConvActivation::kTanh) return std::tanh(sum);
    if (sum > 0 || shape.activation == ConvActivation::kNone) return sum;
    return shape.activation == ConvActivation::kRelu ? 0 : sum * shape.leak;
  }

  float expected(const std::vector<float>& in, ConvSize size, int row, int column, int out) const {
    float sum = bias.empty() ? 0 : bias[out];
    const int taps = shape.height.kernel * shape.width.kernel;
    for (int tap = 0; tap < taps; ++tap) {
      const int y =
          row + tap / shape.width.kernel * shape.height.dilation - shape.height.pad_before;
      const int x =
          column + tap % shape.width.kernel * shape.width.dilation - shape.width.pad_before;
      if (y < 0 || y >= size.height || x < 0 || x >= size.width) continue;
      for (int c = 0; c < shape.in_channels; ++c) {
        sum += in[(y * size.width + x) * shape.in_channels + c] *
               weights[(out * shape.in_channels + c) * taps + tap];
      }
    }
    return activate(sum);
  }

  void check(const ConvLayer& layer, ConvRunner& runner, ConvSize size) const {
    const std::vector<float> in = noise(size.height * size.width * shape.in_channels);
    const ConvSize after = layer.output_size(size);
    std::vector<float> wanted;
    for (int at = 0; at < after.height * after.width; ++at) {
      for (int c = 0; c < shape.out_channels; ++c) {
        wanted.push_back(expected(in, size, at / after.width, at % after.width, c));
      }
    }
    std::vector<float> out(wanted.size());
    runner.run(layer, size, in, out);
    EXPECT_THAT(out, testing::Pointwise(testing::FloatNear(2e-5F), wanted));
  }
};

TEST(ConvNet, MatchesPlainLoopsAtEveryWidth) {
  const std::vector<ConvCase> cases = {
      {{24, 20, {}, {7, 2, 4}, ConvActivation::kRelu}},
      {{16, 4, {}, {7, 3, 3}, ConvActivation::kTanh}},
      {{32, 32, {}, {}}},
      {{2, 16, {3, 1, 1}, {3, 1, 1}, ConvActivation::kLeakyRelu, 0.05F}},
      {{16, 1, {3, 0, 0}, {3, 2, 2, 2}}}};
  ConvRunner runner;
  for (const ConvCase& each : cases) {
    const int height = each.shape.height.kernel == 1 ? 1 : 9;
    const ConvLayer layer(each.shape, each.weights, each.bias, {height, 30});
    for (const int width : {30, 1, 67, 30}) each.check(layer, runner, {height, width});
  }
}

TEST(ConvNet, ThreadsShareALayerWithoutBias) {
  ConvCase each{{16, 16, {3, 1, 1}, {3, 1, 1}}};
  each.bias.clear();
  const ConvLayer layer(each.shape, each.weights, {}, {5, 20});
  const auto work = [&] {
    ConvRunner runner;
    for (int width = 18; width < 22; ++width) each.check(layer, runner, {5, width});
  };
  const std::jthread other(work);
  work();
}

TEST(ConvNet, StartsNoThreadAndKeepsTheOpenMpSetting) {
  const auto threads = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
  };
  const int setting = omp_get_max_threads();
  const auto before = threads();
  omp_set_num_threads(3);
  const ConvCase each{{32, 32, {3, 1, 1}, {3, 1, 1}}};
  ConvRunner runner;
  each.check(ConvLayer(each.shape, each.weights, each.bias, {16, 32}), runner, {16, 32});
  EXPECT_EQ(omp_get_max_threads(), 3);
  EXPECT_LE(threads(), before);
  omp_set_num_threads(setting);
}

TEST(ConvNet, RefusesSizesThatDisagree) {
  const ConvCase each{{2, 3, {}, {5}}};
  EXPECT_THROW(ConvLayer(each.shape, noise(29), each.bias, {1, 8}), std::invalid_argument);
  EXPECT_THROW(ConvLayer(each.shape, each.weights, noise(2), {1, 8}), std::invalid_argument);
  const ConvLayer layer(each.shape, each.weights, each.bias, {1, 8});
  ConvRunner runner;
  std::vector<float> out(12);
  EXPECT_THROW(runner.run(layer, {1, 4}, noise(8), out), std::invalid_argument);
  EXPECT_THROW(runner.run(layer, {1, 8}, noise(15), out), std::invalid_argument);
  EXPECT_THROW(runner.run(layer, {1, 9}, noise(18), out), std::invalid_argument);
}

}  // namespace
}  // namespace thrum
