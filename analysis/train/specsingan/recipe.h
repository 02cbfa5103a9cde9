// The two presets of SpecSinGAN: the thesis's, which follows Hinz, Fisher, Wang and Wermter,
// "Improved techniques for training single-image GANs" (ConSinGAN), and one for a CPU.
#pragma once

#include <optional>
#include <vector>

#include "analysis/train/specsingan/options.h"
#include "nodes/dsp/neural/grid.h"

namespace thrum::specsingan {

// The stages that learn at a time.
inline constexpr int kStagesInTraining = 3;

struct Recipe {
  bool paper = false;
  bool adversarial = true;
  int filters = 0;
  int dilation = 0;      // of the second critic
  double spread_db = 0;  // the deviation of the smooth gains that vary the source
  std::vector<GridSize> pyramid{};
  // A step sees a part of the spectrogram of this size. Empty for all of it.
  std::optional<GridSize> window{};
  int repeats = 1;              // the updates of each network in a step
  double lower_rate_scale = 0;  // of a stage's learning rate, against that of the stage above

  int stages() const { return static_cast<int>(pyramid.size()); }
  bool has_second_critic(int stage) const { return stage >= stages() / 2; }
};

// Throws Error for a network that is too large.
Recipe make_recipe(const train::SpecsinganOptions& options, GridSize whole);

// What to do at a point in the budget.
struct Lesson {
  int stage = 0;
  double learning_rate = 0;
  bool adversarial = false;
};

// `progress` runs from 0 to 1. A run whose budget was extended never returns to a stage before
// `least_stage`.
Lesson lesson_at(const Recipe& recipe, double progress, int least_stage);

}  // namespace thrum::specsingan
