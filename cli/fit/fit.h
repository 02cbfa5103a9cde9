// thrum fit METHOD
#pragma once

#include "analysis/fit/methods.h"
#include "cli/framework/command.h"

namespace thrum::cli {

struct FitFlags {
  std::vector<std::string> inputs;
  std::string output;
  Excerpt excerpt;
};

// Fits, writes the patch and prints the report. `activity` labels the progress bar.
int run_fit(const FitFlags& flags, const Fitter& fitter, const std::string& activity);

void declare_fit(Command& command, const FitMethod& method);

}  // namespace thrum::cli
