// thrum fit METHOD
#pragma once

#include "analysis/fit/methods.h"
#include "cli/framework/command.h"

namespace thrum::cli {

void declare_fit(Command& command, const FitMethod& method);

}  // namespace thrum::cli
