#include "analysis/train/wavegan/batches.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

namespace thrum::wavegan {
namespace {

// The level, the lows, the highs and the decay.
constexpr int kTints = 4;
constexpr double kLowsHz = 300;
constexpr double kHighsHz = 3000;
constexpr double kMaxSemitones = 1;

// Nothing here moves a sound in time: the generator would blur its attacks rather than follow.
void tint(std::span<float> sound, std::span<const float> amounts, double rate) {
  const auto gain = [&](int which, double decibels) {
    return std::pow(10.0, amounts[which] * decibels / 20);
  };
  const auto coefficient = [&](double hertz) {
    return 1 - std::exp(-2 * std::numbers::pi * hertz / rate);
  };
  double level = gain(0, 0.75);
  const double more_lows = gain(1, 1.5) - 1;
  const double more_highs = gain(2, 1.5) - 1;
  const double decay = gain(3, 3.0 / sound.size());
  const double low_coefficient = coefficient(kLowsHz);
  const double high_coefficient = coefficient(kHighsHz);
  double lows = 0;
  double not_highs = 0;
  for (float& sample : sound) {
    lows += low_coefficient * (sample - lows);
    not_highs += high_coefficient * (sample - not_highs);
    sample = level * (sample + more_lows * lows + more_highs * (sample - not_highs));
    level *= decay;
  }
}

}  // namespace

// Opposite ends of each axis while those last, since they own equal shares; then any direction.
std::vector<float> direction_of(const Shape& shape, std::size_t index) {
  const std::size_t size = shape.latent - kTints;
  std::vector<float> values(size);
  if (index < 2 * size) {
    values[index / 2] = index % 2 == 0 ? 1 : -1;
    return values;
  }
  Random random(index);
  for (float& value : values) value = static_cast<float>(random.normal());
  const float norm =
      std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.F));
  for (float& value : values) value /= norm;
  return values;
}

std::vector<float> noise_of(const Shape& shape, const NoiseLoops& loops, const Draw& draw) {
  std::vector<float> noise;
  noise.reserve(std::size_t{1} * shape.length * shape.bands);
  for (int first = 0; first < shape.length; first += kGainHop) {
    for (int band = 0; band < shape.bands; ++band) {
      const float* samples = loops.at(band, draw.starts[band] + first);
      noise.insert(noise.end(), samples, samples + kGainHop);
    }
  }
  return noise;
}

Batches::Batches(const Recipe& recipe, const Dataset& data)
    : recipe_(recipe), data_(data), loops_(recipe.shape), sinc_(32, 1, 6) {
  for (const auto& sounds : data.sounds) {
    while (directions_.size() < sounds.size()) {
      directions_.push_back(direction_of(recipe.shape, directions_.size()));
    }
  }
}

std::size_t Batches::owner(std::span<const float> latent, std::size_t count) const {
  const auto nearness = [&](const std::vector<float>& way) {
    return std::inner_product(way.begin(), way.end(), latent.begin(), 0.0F);
  };
  const std::span candidates = std::span(directions_).first(count);
  return std::ranges::max_element(candidates, {}, nearness) - candidates.begin();
}

Batch Batches::draw(Random& random, bool paired) const {
  const Shape& shape = recipe_.shape;
  Batch batch;
  batch.classes.resize(std::size_t{1} * recipe_.batch * shape.class_count());
  batch.jitter.resize(shape.layers);
  batch.noise = noise_of(shape, loops_, Draw(shape, Random(random.bits())));
  int chosen = 0;
  for (int example = 0; example < recipe_.batch; ++example) {
    if (!recipe_.adversarial || example % 2 == 0) chosen = random.below(shape.class_count());
    batch.classes[example * shape.class_count() + chosen] = 1;
    const Draw drawn(shape, Random(random.bits()));
    const std::vector<float>& latent = drawn.latent;
    for (int layer = 0; layer < shape.layers; ++layer) {
      std::ranges::copy(drawn.jitter[layer], std::back_inserter(batch.jitter[layer]));
    }
    batch.latents.insert(batch.latents.end(), latent.begin(), latent.end());
    const auto& sounds = data_.sounds[chosen];
    const std::vector<float>& sound =
        sounds[paired ? owner(latent, sounds.size()) : random.below(std::ssize(sounds))];
    batch.sounds.insert(batch.sounds.end(), sound.begin(), sound.end());
    if (!paired) continue;
    tint(std::span(batch.sounds).last(shape.length), std::span(latent).last(kTints), shape.rate);
  }
  return batch;
}

Batch Batches::draw_varied(Random& random) const {
  const Shape& shape = recipe_.shape;
  Batch batch = draw(random, false);
  std::vector<float> padded(2 * shape.length);
  for (int example = 0; example < recipe_.batch; ++example) {
    const std::span sound = std::span(batch.sounds).subspan(example * shape.length, shape.length);
    std::ranges::copy(sound, &padded[sinc_.taps()]);
    const double speed = std::exp2(kMaxSemitones / 12 * random.bipolar());
    sinc_.read(&padded[sinc_.taps()], 0, std::llround(speed * kOneFrame), sound);
    std::array<float, kTints> amounts{};
    for (float& amount : amounts) amount = static_cast<float>(random.normal());
    tint(sound, amounts, shape.rate);
  }
  return batch;
}

}  // namespace thrum::wavegan
