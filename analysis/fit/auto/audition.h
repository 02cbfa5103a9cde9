// Plays a fitted patch from memory, and measures it against the recordings.
#pragma once

#include <functional>
#include <string>

#include "analysis/fit/auto/material.h"
#include "analysis/measure/vectors.h"

namespace thrum::automatic {

class Audition {
 public:
  // To cancel, throw from `poll`. Throws Error for a texture that is too short.
  Audition(const Material& material, std::function<void()> poll);

  // Fills in all of `trial`'s figures but the score. Throws Error for a patch that does not
  // compile, is silent or goes non-finite.
  void measure(const FitResult& fit, const std::string& patch_path, MethodTrial& trial) const;

 private:
  std::function<void()> poll_;
  bool is_texture_;
  double rate_ = 0;
  double seconds_ = 0;  // of each render
  double wanted_spread_db_ = 0;
  Vectors embeddings_;
};

}  // namespace thrum::automatic
