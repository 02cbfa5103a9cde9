// The WaveGAN player on small random models. tests/analysis/train compares it with LibTorch.
#include "nodes/neural/wavegan/wavegan.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "base/files/files.h"
#include "nodes/neural/wavegan/wavegan_noise.h"
#include "tests/support/files.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

// As small as the format allows, with every kind of tensor that `code` leaves room for.
TensorFile small_model(int code, int jitter = 0) {
  const wavegan::Shape shape{.classes = {"wood", "tin"},
                             .rate = 16000,
                             .width = 1,
                             .latent = 3,
                             .anchors = code > 0 ? 3 : 0,
                             .code = code,
                             .bands = 4,
                             .leak = 0.5F,
                             .scaled = true,
                             .jitter = jitter};
  TensorFile file{.path = "small"};
  shape.write(file);
  const auto add = [&](const std::string& name, std::size_t rows, std::size_t columns = 0) {
    Tensor tensor{{rows},
                  white_noise(rows * std::max<std::size_t>(columns, 1), file.tensors.size())};
    if (columns > 0) tensor.shape.push_back(columns);
    for (float& value : tensor.values) value *= 0.3F;
    file.tensors[name] = tensor;
  };
  const auto add_layer = [&](const std::string& name, int taps, int out, int in) {
    add(name + ".weight", taps * out, in);
    add(name + ".bias", out);
  };
  if (code > 0) {
    add_layer("anchor", 1, 2 * 3, 3);
    add("anchor.code", 2 * 3, code);
    add("code.weight", code, 3);
  } else {
    add("label", 2, 8);
  }
  add_layer("dense", 1, 8 * 16, shape.dense_inputs());
  add_layer("gains", 1, 5, 4);
  for (int i = 0; i < 5; ++i) {
    add_layer(wavegan::layer_name(i), 25, shape.channels(i + 1), shape.inputs(i));
    if (shape.jitters(i)) add(wavegan::layer_name(i) + ".jitter", shape.jitter, shape.channels(i));
    if (i == 4) break;
    add(wavegan::layer_name(i) + ".scale", shape.channels(i + 1));
    add(wavegan::layer_name(i) + ".shift", shape.channels(i + 1));
  }
  return file;
}

TEST(Wavegan, ATakeDependsOnItsRequestAlone) {
  for (const int code : {0, 5}) {
    const auto model = load_wavegan(small_model(code));
    EXPECT_THAT(model->classes(), testing::ElementsAre("wood", "tin"));
    const auto maker = model->maker();
    const std::vector<float> first = maker->make({.seed = 1});
    EXPECT_EQ(std::ssize(first), model->max_frames());
    EXPECT_NE(maker->make({.seed = 2}), first);
    EXPECT_NE(maker->make({.seed = 1, .from_class = 1}), first);
    EXPECT_EQ(maker->make({.seed = 1, .from_class = 1, .to_class = 0, .blend = 1}), first);
    EXPECT_EQ(model->maker()->make({.seed = 1}), first);
  }
}

TEST(Wavegan, VariationPartsTheTakesAndKeepsTheirLevel) {
  const auto model = load_wavegan(small_model(5, 2));
  const auto maker = model->maker();
  const auto take = [&](std::uint64_t seed, float variation) {
    return maker->make({.seed = seed, .variation = variation});
  };
  EXPECT_EQ(take(1, 0), take(2, 0));
  EXPECT_GT(snr_db(take(1, 0.1F), take(2, 0.1F)), snr_db(take(1, 1), take(2, 1)) + 10);
  for (const float variation : {0.0F, 0.5F, 2.0F}) {
    EXPECT_NEAR(decibels(rms(take(1, variation)) / rms(take(1, 1))), 0, 1) << variation;
  }
}

TEST(Wavegan, RefusesEveryMissingOrMisshapenEntryByName) {
  for (const TensorFile& good : {small_model(0), small_model(5), small_model(5, 2)}) {
    const auto expect_refused = [&](const std::string& name, const auto& damage) {
      TensorFile file = good;
      damage(file);
      EXPECT_THAT([&] { load_wavegan(file); }, ThrowsMessage<Error>(HasSubstr(name)));
    };
    for (const auto& entry : good.tensors) {
      const std::string& name = entry.first;
      expect_refused(name, [&](TensorFile& file) { file.tensors.erase(name); });
      expect_refused(name, [&](TensorFile& file) { ++file.tensors[name].shape.back(); });
    }
    for (const auto& entry : good.metadata) {
      const std::string& key = entry.first;
      expect_refused(key, [&](TensorFile& file) { file.metadata.erase(key); });
      expect_refused(key, [&](TensorFile& file) { file.metadata[key] = ""; });
      if (key.starts_with("class.")) continue;
      for (const char* text : {"-1", "1.5", "1e9", "nan"}) {
        expect_refused(key, [&](TensorFile& file) { file.metadata[key] = text; });
      }
    }
    expect_refused("length", [](TensorFile& file) { file.metadata["length"] = "12288"; });
    expect_refused("class.1", [](TensorFile& file) { file.metadata["class.1"] = "wood"; });
    expect_refused("later version",
                   [](TensorFile& file) { file.metadata["format"] = "thrum-wavegan-3"; });
  }
}

TEST(WaveganNoise, EachLoopIsOneBandAtFullLevel) {
  const wavegan::Shape shape{.rate = 32000, .bands = 64};
  const wavegan::NoiseLoops loops(shape);
  for (const int band : {10, 40, 62}) {
    std::vector<float> x;
    // From a start that makes it wrap.
    for (int at = 1001; std::ssize(x) < shape.length; at += wavegan::kGainHop) {
      x.insert(x.end(), loops.at(band, at), loops.at(band, at) + wavegan::kGainHop);
    }
    const auto centre_hz = [](int index) {
      return 230 * (std::pow(1 + 16000 / 230.0, index / 63.0) - 1);
    };
    EXPECT_NEAR(rms(x), 1, 1e-3);
    EXPECT_GT(band_level_db(x, centre_hz(band - 1), centre_hz(band + 1), 32000),
              band_level_db(x, 0, centre_hz(band - 2), 32000) + 40);
  }
}

}  // namespace
}  // namespace thrum::test
