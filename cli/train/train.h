// What the `thrum train` commands share. Both programs declare the same options: `thrum` checks
// them and hands over to `thrum-train`, which alone links LibTorch.
#pragma once

#include <string>

#include "analysis/train/classifier/options.h"
#include "analysis/train/noiseband/options.h"
#include "analysis/train/specsingan/options.h"
#include "analysis/train/wavegan/options.h"
#include "cli/framework/command.h"

namespace thrum::cli {

// The options of the shared loop. `default_budget` is for the help.
void declare_loop(Command& command, train::TrainOptions& options,
                  const std::string& default_budget);

// The inputs, -o, --raw and the loop's options, for a method that makes a patch.
void declare_train(Command& command, train::TrainOptions& options, std::string inputs_help,
                   const std::string& default_budget);

// --preset default|paper.
void declare_preset(Command& command, train::Preset& preset);

// Each declares all but the action.
train::ClassifierOptions& declare_train_classifier(Command& command);
train::NoisebandOptions& declare_train_noiseband(Command& command);
train::SpecsinganOptions& declare_train_specsingan(Command& command);
train::WaveganOptions& declare_train_wavegan(Command& command, bool hifi);

// Becomes the `thrum-train` that lies beside this program, with the arguments after `train`.
[[noreturn]] void start_trainer();

}  // namespace thrum::cli
