// The options of `thrum train wavegan` and `thrum train hifi-wavegan`.
#pragma once

#include "analysis/train/wavegan/options.h"
#include "cli/framework/command.h"

namespace thrum::cli {

// Declares all but the action.
train::WaveganOptions& declare_train_wavegan(Command& command, bool hifi);

}  // namespace thrum::cli
