// What `thrum render` says about the files that it wrote.
#pragma once

#include <span>
#include <string>

#include "runtime/offline/render_file.h"

namespace thrum::cli {

struct Take {
  std::string path;
  std::string plot_path;  // empty for none
  std::uint64_t seed = 0;
  int number = 1;  // in its batch
  RenderedFile result{};
};

// Each kind of trouble is reported once, however many takes have it.
void warn_about(std::span<const Take> takes, const RenderJob& job);

// The text of --stats.
std::string format_stats(std::span<const Take> takes, const Program& program,
                         double elapsed_seconds);

}  // namespace thrum::cli
