// What `thrum render` says about the files that it wrote.
#pragma once

#include <span>
#include <string>

#include "runtime/export/takes.h"

namespace thrum::cli {

// Each kind of problem is reported once, however many takes have it.
void warn_about(std::span<const Take> takes, const RenderJob& job);

// The text of --stats.
std::string format_stats(std::span<const Take> takes, const Program& program,
                         double elapsed_seconds);

}  // namespace thrum::cli
