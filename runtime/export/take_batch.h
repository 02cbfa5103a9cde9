// Plans a batch: the name, seed and input values of each take, and their table.
#pragma once

#include <vector>

#include "runtime/export/takes.h"
#include "runtime/offline/sweep.h"
#include "runtime/offline/take_table.h"

namespace thrum {

class TakeBatch {
 public:
  // `job` must outlive it. Throws Error.
  TakeBatch(const TakeOptions& options, int count, const RenderJob& job, const Feedback& feedback);

  TakeTable& table() { return table_; }
  // The takes of this shard that are still to be rendered.
  std::vector<Take>& takes() { return takes_; }
  std::size_t skipped() const { return skipped_; }
  // The job with the take's own values as the inputs' defaults, just as --set would make them.
  RenderJob job_of(const Take& take) const;

 private:
  const RenderJob& job_;
  Sweeps sweeps_;
  TakeTable table_;
  std::vector<Take> takes_;
  std::size_t skipped_ = 0;
};

}  // namespace thrum
