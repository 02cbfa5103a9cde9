// The options of `thrum render`.
#pragma once

#include "cli/framework/command.h"
#include "runtime/export/takes.h"

namespace thrum::cli {

struct RenderFlags : TakeOptions {
  bool stats = false;
};

void declare_render_flags(Command& command, RenderFlags& flags);

// Throws UsageError for options that do not go together.
void check_render_flags(const RenderFlags& flags);

}  // namespace thrum::cli
