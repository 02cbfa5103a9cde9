// How far a training run has come, and its place in a checkpoint beside the trainer's own state.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "analysis/train/options.h"
#include "base/audio/tensors.h"

namespace thrum::train {

using Settings = std::map<std::string, std::string>;

struct History {
  Budget budget{};
  std::int64_t steps = 0;
  double seconds = 0;
  std::vector<std::vector<float>> losses{};  // for each loss, its value at each step

  // The share of the budget that is spent; 1 or more at the end.
  double progress() const;
};

void write_history(const History& history, const Settings& settings, TensorFile& checkpoint);

// Throws Error for a file that is no checkpoint, or that was made with other settings.
History read_history(const TensorFile& checkpoint, const Settings& settings, std::size_t losses);

// Whether the file is a checkpoint with some of its budget left.
bool is_unfinished(const std::string& path);

}  // namespace thrum::train
