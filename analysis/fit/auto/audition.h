// Plays a fitted patch from memory, and measures it against the recordings.
#pragma once

#include <functional>
#include <string>

#include "analysis/fit/auto/material.h"
#include "analysis/measure/resemblance.h"
#include "analysis/measure/vectors.h"

namespace thrum::automatic {

class Audition {
 public:
  // To cancel, throw from `poll`. Throws Error for a texture that is too short.
  Audition(const Material& material, std::function<void()> poll);

  // Fills in all of `trial`'s figures but the score. Throws Error for a patch that does not
  // compile, is silent or goes non-finite.
  void measure(const FitResult& fit, const std::string& patch_path, MethodTrial& trial);

 private:
  std::function<void()> poll_;
  bool is_texture_;
  bool is_run_;
  bool is_running_;
  double rate_ = 0;
  double seconds_ = 0;           // of the longest take, or of each render of a texture
  double wanted_variation_ = 0;  // the recordings' own, as MethodTrial measures it
  double recorded_seconds_ = 0;
  double searched_share_ = 1;  // of the recordings, for replays
  Vectors embeddings_;
  std::vector<Course> courses_;
  std::optional<ReplayFinder> replays_;
};

}  // namespace thrum::automatic
