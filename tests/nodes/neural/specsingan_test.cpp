// SpecSinGAN's player, on a model whose spectrogram is known: each layer holds one tone.
#include "nodes/neural/specsingan/specsingan.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "base/error.h"
#include "base/files/files.h"
#include "nodes/neural/specsingan/specsingan_model.h"
#include "tests/support/files.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr int kRate = 8000;
constexpr int kHop = 16;
constexpr int kFrames = 100;
constexpr int kOffset = 4000;

// The first layer is 1 kHz at 0.2, and the second is 2 kHz at 0.1, half a second later.
TensorFile two_tones() {
  TensorFile file{.path = "tones.safetensors"};
  specsingan::Shape{.rate = kRate,
                    .fft_size = 64,
                    .frames = kFrames,
                    .filters = 1,
                    .normalized = false,
                    .stages = {{8, 20}},
                    .layers = {{0.2, 0}, {0.1, kOffset}},
                    .ceiling = 4,
                    .floor = -20}
      .write(file);
  const auto add = [&](const std::string& name, std::size_t outputs, std::size_t inputs) {
    file.tensors[name + ".weight"] = {{outputs, inputs, 3, 3},
                                      std::vector<float>(outputs * inputs * 9)};
    file.tensors[name + ".bias"] = {{outputs}, std::vector<float>(outputs)};
  };
  add("head", 1, 2);
  for (const char* name : {"stage0.0", "stage0.1", "stage0.2"}) add(name, 1, 1);
  add("tail", 2, 1);
  file.tensors["noise_gains"] = {{1}, {1}};
  Tensor& mean = file.tensors["mean"] = {{33, 2}, std::vector<float>(66, -20)};
  for (const int layer : {0, 1}) {
    const int at = 16 * (layer + 1) + layer;
    mean.values[at] = std::log(16.0F);
    mean.values[at - 2] = mean.values[at + 2] = std::log(8.0F);
  }
  return file;
}

class Specsingan : public testing::Test {
 protected:
  std::shared_ptr<const TakeModel> model_ = load_specsingan(two_tones());
  std::unique_ptr<TakeMaker> maker_ = model_->maker();
};

TEST_F(Specsingan, PlaysEachLayerAtItsTimeAndLevel) {
  const std::vector<float> take = maker_->make({.seed = 1, .retarget = 0});
  const std::span<const float> x(take);
  EXPECT_NEAR(amplitude_at(x.subspan(200, 1000), 1000, kRate), 0.2, 0.004);
  EXPECT_EQ(peak(x.subspan(kFrames * kHop, kOffset - kFrames * kHop)), 0);
  EXPECT_NEAR(amplitude_at(x.subspan(kOffset + 200, 1000), 2000, kRate), 0.1, 0.002);
}

TEST_F(Specsingan, ATakeDependsOnItsRequestAlone) {
  const std::vector<float> first = maker_->make({.seed = 1});
  EXPECT_NE(maker_->make({.seed = 2}), first);
  EXPECT_EQ(maker_->make({.seed = 1}), first);
  EXPECT_EQ(model_->maker()->make({.seed = 1}), first);
}

TEST_F(Specsingan, WithNoVariationAllSeedsAgree) {
  TakeRequest request{.seed = 1, .variation = 0, .layer_delay_seconds = 0.1, .layer_gain_db = 6};
  const std::vector<float> first = maker_->make(request);
  request.seed = 2;
  EXPECT_EQ(maker_->make(request), first);
}

TEST_F(Specsingan, RetargetsEachLayerOnItsOwnByUpTo15PerCent) {
  std::set<double> shares;
  int unequal = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const std::vector<float> take = maker_->make({.seed = seed, .variation = 2, .retarget = 1});
    const double second = static_cast<double>(take.size() - kOffset) / (kFrames * kHop);
    int end = kOffset - 1;
    while (take[end] == 0) --end;
    shares.insert(second);
    unequal += std::abs(1.0 * end / (kFrames * kHop) - second) > 0.01 ? 1 : 0;
  }
  // A take leaves out the silence before the attack, which is 2.5 % of this one.
  EXPECT_NEAR(*shares.begin() + 0.025, 0.86, 0.015);
  EXPECT_NEAR(*shares.rbegin() + 0.025, 1.14, 0.015);
  EXPECT_GT(unequal, 30);
}

TEST_F(Specsingan, DrawsEachLayersDelayAndGainWithinTheirLimits) {
  const auto plain = std::ssize(maker_->make({.retarget = 0}));
  std::set<double> delays;
  std::set<double> gains;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const std::vector<float> take =
        maker_->make({.seed = seed, .retarget = 0, .layer_delay_seconds = 0.1, .layer_gain_db = 6});
    EXPECT_GT(peak(std::span(take).first(kHop)), 0.01);
    delays.insert(static_cast<double>(std::ssize(take) - plain) / kRate);
    gains.insert(decibels(amplitude_at(std::span(take).subspan(200, 1000), 1000, kRate) / 0.2));
  }
  EXPECT_NEAR(*delays.begin(), -0.075, 0.025);
  EXPECT_NEAR(*delays.rbegin(), 0.075, 0.025);
  EXPECT_NEAR(*gains.begin(), -5.5, 0.7);
  EXPECT_NEAR(*gains.rbegin(), 5.5, 0.7);
}

TEST_F(Specsingan, WildWeightsAndRequestsStayWithinBounds) {
  TensorFile file = two_tones();
  for (auto& [name, tensor] : file.tensors) {
    if (name.ends_with(".weight")) std::ranges::fill(tensor.values, 1e30F);
  }
  const std::shared_ptr<const TakeModel> wild = load_specsingan(file);
  for (const TakeModel* model : {wild.get(), model_.get()}) {
    for (std::uint64_t seed = 0; seed < 5; ++seed) {
      const std::vector<float> take = model->maker()->make(
          {.seed = seed, .retarget = 9, .layer_delay_seconds = 9, .layer_gain_db = 40});
      EXPECT_LE(std::ssize(take), model->max_frames());
      EXPECT_TRUE(std::ranges::all_of(take, [](float x) { return std::abs(x) <= 1; }));
    }
  }
}

TEST_F(Specsingan, NamesAnyEntryThatIsMissingOrDamaged) {
  const auto expect_refused = [](const TensorFile& file, const std::string& cause) {
    EXPECT_THAT([&] { load_specsingan(file); }, ThrowsMessage<Error>(HasSubstr(cause)));
  };
  const TensorFile good = two_tones();
  for (const auto& entry : good.metadata) {
    const std::string cause = entry.first == "format" ? "is not a model" : entry.first;
    TensorFile file = good;
    for (const char* value : {"", "-100", "1e12", "nan", "1,5"}) {
      file.metadata[entry.first] = value;
      expect_refused(file, cause);
    }
    file.metadata.erase(entry.first);
    expect_refused(file, cause);
  }
  for (const auto& entry : good.tensors) {
    TensorFile file = good;
    ++file.tensors[entry.first].shape[0];
    expect_refused(file, entry.first);
    file.tensors.erase(entry.first);
    expect_refused(file, entry.first);
  }
  TensorFile later = good;
  later.metadata["format"] = "thrum-specsingan-2";
  expect_refused(later, "needs a later version");
}

// The recorded step reaches a tenth of its peak about 11 ms after it begins.
TEST(ShippedSpecsingan, KeepsItsAttackInPlaceAtAnyLength) {
  const std::string path = source_path("patches/neural/gravel-step.safetensors");
  const std::shared_ptr<const TakeModel> model =
      load_specsingan(decode_tensors(read_file(path), path));
  const std::unique_ptr<TakeMaker> maker = model->maker();
  std::set<std::size_t> lengths;
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    const std::vector<float> take = maker->make({.seed = seed});
    const double loud = 0.1 * peak(take);
    const auto attack = std::ranges::find_if(take, [&](float x) { return std::abs(x) > loud; });
    EXPECT_NEAR(static_cast<double>(attack - take.begin()) / model->rate(), 0.011, 0.004) << seed;
    lengths.insert(take.size());
  }
  EXPECT_GT(*lengths.rbegin(), 1.2 * *lengths.begin());
}

TEST(SpecsinganNoise, IsWhiteAndGaussian) {
  Grid grid({100, 100}, 10);
  specsingan::add_noise(3, 2, 0, grid);
  const std::span<const float> x = grid.values();
  EXPECT_NEAR(rms(x), 2, 0.03);
  const auto beyond = std::ranges::count_if(x, [](float value) { return std::abs(value) > 4; });
  EXPECT_NEAR(static_cast<double>(beyond) / 1e5, 0.0455, 0.004);
  for (const std::size_t lag : {1, 10, 256, 1000}) {
    double sum = 0;
    for (std::size_t i = lag; i < x.size(); ++i) sum += x[i] * x[i - lag];
    EXPECT_NEAR(sum / 4e5, 0, 0.02) << lag;
  }
}

}  // namespace
}  // namespace thrum::test
