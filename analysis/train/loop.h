// The loop that all trainers share: the budget, the seed, progress, checkpoints and the loss plot.
#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "analysis/fit/result.h"
#include "analysis/train/options.h"
#include "analysis/train/process_group.h"
#include "base/audio/tensors.h"
#include "base/random.h"

namespace thrum::train {

// Why a file may not be written over.
inline constexpr std::string_view kTrainingReadsIt = "training reads it";

struct Step {
  std::int64_t index = 0;
  double progress = 0;  // the share of the budget that is spent, for schedules
  Random random{};      // from the seed, the index and the rank, so a resumed run draws the same
  double stagger = 0;   // rank / process group size, for examples that are picked by the index

  // A share of the learning rate that rises over the first steps, while Adam knows no variances.
  double warm_up() const { return std::min(1.0, (index + 1.0) / 50); }
};

class Trainer {
 public:
  virtual ~Trainer() = default;

  virtual Budget default_budget() const = 0;
  virtual std::vector<std::string> loss_names() const = 0;
  // Whatever must be the same for a checkpoint to be resumed, under names that users know.
  virtual std::map<std::string, std::string> settings() const = 0;

  // Either start() or restore() comes before the first step.
  virtual void start() = 0;
  virtual void restore(const TensorFile& checkpoint) = 0;
  // Returns one value for each of loss_names().
  virtual std::vector<double> step(Step step) = 0;
  // All that the next steps depend on.
  virtual TensorFile save() const = 0;
  // The patch and its files as they stand.
  virtual FitResult result() const = 0;
};

// How the loop meets the outside.
struct Observer {
  std::function<void(const std::string& message)> say = [](const std::string&) {};
  // After each step, with the share of this run's work that is done.
  std::function<void(double fraction, const std::string& note)> progress =
      [](double, const std::string&) {};
  // Asked between steps. Everything is written as at the end of the budget.
  std::function<bool()> should_stop = [] { return false; };
  std::function<double()> seconds{};  // a steady clock if empty
};

// STEM.checkpoint.safetensors beside the patch.
std::string checkpoint_path(const std::string& patch_path);

// Trains until the budget is spent. At each checkpoint and at the end it also writes the patch,
// its files and STEM.loss.png, but never over one of `sources`. Throws Error.
//
// With a process group, only rank 0 starts or resumes, keeps time and writes. The others restore()
// what it then save()s, and all stop when any is asked to.
void run_training(Trainer& trainer, const TrainOptions& options,
                  std::span<const std::string> sources, const Observer& observer = {},
                  ProcessGroup* process_group = nullptr);

}  // namespace thrum::train
