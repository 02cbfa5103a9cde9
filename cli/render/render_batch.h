// The takes of `thrum render --count`, and their table.
#pragma once

#include <vector>

#include "cli/render/render_flags.h"
#include "cli/render/render_report.h"
#include "runtime/offline/sweep.h"
#include "runtime/offline/take_table.h"

namespace thrum::cli {

class Batch {
 public:
  // Both must outlive it. Throws Error.
  Batch(const RenderFlags& flags, int count, const RenderJob& job);

  TakeTable& table() { return table_; }
  // Those of this shard that are still to be rendered.
  std::vector<Take>& takes() { return takes_; }
  std::size_t skipped() const { return skipped_; }
  // With the take's own values as the inputs' defaults, just as --set would make them.
  RenderJob job_of(const Take& take) const;

 private:
  const RenderJob& job_;
  Sweeps sweeps_;
  TakeTable table_;
  std::vector<Take> takes_;
  std::size_t skipped_ = 0;
};

}  // namespace thrum::cli
