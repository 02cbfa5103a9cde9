// Plays a fitted patch from memory, as it would play once it is written.
#pragma once

#include <memory>
#include <string>

#include "analysis/fit/result.h"
#include "graph/compiler/compile.h"

namespace thrum {

class FitPlayer {
 public:
  // Throws Error for a patch that does not compile.
  FitPlayer(const FitResult& fit, const std::string& patch_path, double rate);

  // Of the patch and its assets.
  std::size_t bytes() const { return bytes_; }
  bool is_endless() const;
  bool has_input(std::string_view name) const;
  // Of one core, in all that it has played.
  double cpu_share() const { return cpu_seconds_ / played_seconds_; }

  // For `seconds`, or as long as a hit sounds within them. Takes cycle through the sources of a
  // dictionary. Throws Error if the patch goes non-finite.
  Audio play(int take, double seconds);

 private:
  std::shared_ptr<const Program> program_;
  std::size_t bytes_ = 0;
  double cpu_seconds_ = 0;
  double played_seconds_ = 0;
};

}  // namespace thrum
