#include "analysis/train/wavegan/recipe.h"

#include <algorithm>
#include <cmath>

#include "base/options.h"

namespace thrum::wavegan {
namespace {

// Comunità, Phan and Reiss.
Recipe footstep_paper() {
  return {.paper = true,
          .shape = {.rate = 16000, .length = 8192, .width = 64, .latent = 100},
          .batch = 16,
          .learning_rate = 1e-4,
          .budget = {.steps = 120'000}};
}

// Barahona-Ríos, chapter 5.
Recipe knocking_thesis() {
  return {.paper = true,
          .shape = {.rate = 22050, .length = 65536, .width = 64, .latent = 100, .scaled = true},
          .batch = 128,
          .learning_rate = 2e-4,
          .budget = {.steps = 600'000}};
}

Recipe warm_started() {
  return {.shape = {.length = 0,
                    .width = 16,
                    .latent = 16,
                    .code = 128,
                    .bands = 64,
                    .leak = 0.1F,
                    .upsampling = Upsampling::kNearest},
          .batch = 8,
          .learning_rate = 5e-4,
          .warm_start = 0.9,
          .budget = {.minutes = 30}};
}

// Each class has one code, so the latent vector stands for no recording.
Recipe adversarial() {
  return {.shape = {.length = 0,
                    .width = 8,
                    .latent = 16,
                    .anchors = 1,
                    .code = 128,
                    .bands = 64,
                    .leak = 0.2F,
                    .upsampling = Upsampling::kNearest,
                    .jitter = 8},
          .batch = 8,
          .learning_rate = 1e-3,
          .budget = {.minutes = 30},
          .adversarial = true};
}

Recipe preset_for(const train::WaveganOptions& options) {
  if (options.preset == train::Preset::kDefault) return warm_started();
  if (options.preset == train::Preset::kAdversarial) return adversarial();
  return options.hifi || options.length == kMinLength ? footstep_paper() : knocking_thesis();
}

}  // namespace

Recipe recipe_for(const train::WaveganOptions& options) {
  Recipe recipe = preset_for(options);
  if (recipe.adversarial && options.warm_start.value_or(0) > 0) {
    throw UsageError(
        "--preset adversarial has no warm start, since its latent vector stands for no recording; "
        "drop --warm-start");
  }
  if (recipe.adversarial && options.batch == 1) {
    throw UsageError(
        "--preset adversarial compares pairs of takes, so it needs a --batch of at least 2");
  }
  if (!recipe.adversarial && options.precision == train::Precision::kBfloat16) {
    throw UsageError("--precision bfloat16 needs --preset adversarial");
  }
  Shape& shape = recipe.shape;
  if (options.rate) shape.rate = static_cast<int>(std::lround(*options.rate));
  shape.length = options.length.value_or(shape.length);
  shape.layers = recipe.paper && shape.length > 16384 ? 6 : 5;
  shape.width = options.width.value_or(shape.width);
  shape.upsampling = options.upsampling.value_or(shape.upsampling);
  recipe.hifi = options.hifi;
  // HiFi-GAN's eight discriminators cost far more than one critic of the same width.
  recipe.critic_width = std::max(1, shape.width / (recipe.paper ? 1 : options.hifi ? 4 : 2));
  recipe.batch = options.batch.value_or(recipe.batch);
  recipe.learning_rate = options.learning_rate.value_or(recipe.learning_rate);
  recipe.warm_start = options.warm_start.value_or(recipe.warm_start);
  // A timing probe may fall either way, and a budget in steps alone promises a repeatable run.
  const bool repeatable = options.budget.steps && !options.budget.minutes;
  recipe.precision = options.precision == train::Precision::kAuto && repeatable
                         ? train::Precision::kFloat32
                         : options.precision;
  return recipe;
}

Recipe recipe_for(const train::WaveganOptions& options, const Dataset& data) {
  Recipe recipe = recipe_for(options);
  Shape& shape = recipe.shape;
  shape.classes = data.classes;
  shape.rate = data.rate;
  shape.length = data.length;
  for (const auto& sounds : data.sounds) recipe.counts.push_back(static_cast<int>(sounds.size()));
  if (!recipe.paper && !recipe.adversarial) {
    shape.anchors = std::min(kMaxAnchors, std::ranges::max(recipe.counts));
  }
  return recipe;
}

}  // namespace thrum::wavegan
