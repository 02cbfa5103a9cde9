// What the commands of `thrum-train` share: their inputs, the terminal and Ctrl-C.
#pragma once

#include <span>
#include <string>

#include "analysis/recordings/read_recordings.h"
#include "analysis/train/loop.h"

namespace thrum::cli {

// Sets up LibTorch, and fills in the patch's path if none was given.
void prepare_training(train::TrainOptions& options);

// Runs the loop with a progress bar, in the team that the environment names. The first Ctrl-C ends
// it after the step under way, with everything written; another, a second or more later, kills it.
int train_on_console(train::Trainer& trainer, const train::TrainOptions& options,
                     std::span<const std::string> sources);

}  // namespace thrum::cli
