// The networks and settings of each preset.
#pragma once

#include "analysis/train/wavegan/dataset.h"
#include "analysis/train/wavegan/options.h"

namespace thrum::wavegan {

inline constexpr int kCriticSteps = 5;
// In the papers a class is embedded in this many values for each class there is.
inline constexpr int kEmbeddingPerClass = 20;

struct Recipe {
  bool paper = false;
  bool hifi = false;
  Shape shape{};
  std::vector<int> counts{};  // of each class's recordings
  int critic_width = 0;       // 64 in the papers
  int batch = 0;
  double learning_rate = 0;
  double warm_start = 0;
  train::Budget budget{};
  bool adversarial = false;  // the preset of that name
  train::Precision precision = train::Precision::kAuto;
};

// Where neither the options nor the preset give a rate or a length, it is 0: the recordings decide.
// Both throw UsageError for options that do not suit the preset.
Recipe recipe_for(const train::WaveganOptions& options);
Recipe recipe_for(const train::WaveganOptions& options, const Dataset& data);

}  // namespace thrum::wavegan
