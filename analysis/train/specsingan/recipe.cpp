#include "analysis/train/specsingan/recipe.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "nodes/neural/specsingan/specsingan_model.h"

namespace thrum::specsingan {
namespace {

constexpr GridSize kWindow{48, 48};
constexpr double kLearningRate = 1e-3;
// Shares of each stage: the critics wait for the first, and the learning rate falls over the last.
constexpr double kWarmUp = 0.1;
constexpr double kCoolDown = 0.4;

// ConSinGAN crowds its stages towards the full size. The CPU preset spaces them evenly in ratio,
// so that all the lower stages together cost less than the last.
std::vector<GridSize> make_pyramid(GridSize whole, int stages, int min_size, bool crowded) {
  const double smallest = std::min(1.0, 1.0 * min_size / std::min(whole.rows, whole.columns));
  const int last = stages - 1;
  std::vector<GridSize> sizes;
  for (int i = 0; i < last; ++i) {
    const double steps =
        crowded && last > 1 ? (last - 1) * std::log(last - i) / std::log(last) + 1 : last - i;
    const double scale = std::pow(smallest, steps / last);
    sizes.push_back({static_cast<int>(std::lround(whole.rows * scale)),
                     static_cast<int>(std::lround(whole.columns * scale))});
  }
  sizes.push_back(whole);
  return sizes;
}

// The share of the budget that is spent when a stage begins. The CPU preset gives each stage more
// than the one before, since it has more to cover.
double start_of(const Recipe& recipe, int stage) {
  const double share = 1.0 * stage / recipe.stages();
  return recipe.paper ? share : std::pow(share, 1.5);
}

}  // namespace

Recipe make_recipe(const train::SpecsinganOptions& options, GridSize whole) {
  const bool paper = options.preset == train::Preset::kPaper;
  const int filters = options.filters.value_or(paper ? 64 : 16);
  if (whole.rows * whole.columns > kMaxFeatures / filters) {
    throw Error("the sound is too long for so many filters; lower --max-length or --filters");
  }
  return {.paper = paper,
          .adversarial = !options.no_critics,
          .filters = filters,
          .dilation = options.dilation.value_or(3),
          .spread_db = options.spread_db.value_or(paper ? 0 : 4),
          .pyramid = make_pyramid(whole, options.stages.value_or(paper ? 10 : 4),
                                  options.min_size.value_or(paper ? 50 : 16), paper),
          .window = paper ? std::nullopt : std::optional(kWindow),
          .repeats = paper ? 3 : 1,
          .lower_rate_scale = paper ? 0.1 : 0.3};
}

Lesson lesson_at(const Recipe& recipe, double progress, int least_stage) {
  int stage = least_stage;
  // The small term keeps rounding from holding a stage for one step too many.
  while (stage + 1 < recipe.stages() && progress + 1e-12 >= start_of(recipe, stage + 1)) ++stage;
  const double start = start_of(recipe, stage);
  const double done = (progress - start) / (start_of(recipe, stage + 1) - start);
  if (recipe.paper) return {stage, done < 0.8 ? 5e-4 : 5e-5, recipe.adversarial};
  const bool warming_up = done >= 0 && done < kWarmUp;
  return {stage, kLearningRate * std::min(1.0, (1 - done) / kCoolDown),
          recipe.adversarial && !warming_up};
}

}  // namespace thrum::specsingan
