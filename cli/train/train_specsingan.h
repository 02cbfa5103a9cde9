// The options of `thrum train specsingan`, which `thrum` and `thrum-train` both declare.
#pragma once

#include "analysis/train/specsingan/options.h"
#include "cli/framework/command.h"

namespace thrum::cli {

// Declares all but the action.
train::SpecsinganOptions& declare_train_specsingan(Command& command);

}  // namespace thrum::cli
