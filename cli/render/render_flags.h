// The options of `thrum render`.
#pragma once

#include "cli/framework/command.h"
#include "runtime/offline/batch.h"
#include "runtime/offline/render_file.h"

namespace thrum::cli {

struct RenderFlags {
  std::string patch;
  std::string output;
  std::string extension;
  std::string score;
  std::string input;
  std::string plot;
  CompileOptions compile;
  FileOptions file;
  std::optional<double> duration_seconds;
  std::optional<int> block_frames;
  std::uint64_t seed = 0;
  bool stats = false;
  std::optional<int> count;
  int jobs = available_cores();
  std::optional<Shard> shard;
  std::vector<std::string> swept;
  std::vector<std::string> varied;
  bool resume = false;
};

void declare_render_flags(Command& command, RenderFlags& flags);

// Throws UsageError for options that do not go together.
void check_render_flags(const RenderFlags& flags);

}  // namespace thrum::cli
