// From the recordings that a user gives to their kind, and what the methods are to fit.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/fit/auto/auto.h"
#include "analysis/recordings/outline.h"
#include "analysis/recordings/takes.h"

namespace thrum::automatic {

struct Material {
  SoundKind kind = SoundKind::kTexture;
  std::string verdict{};          // the kind, and why
  Shape shape = Shape::kTexture;  // of the patch that is wanted; only one recording can be a run
  std::vector<Recording> recordings{};
  bool is_raw = false;
  std::vector<Recording> cleaned{};  // the same, if they are to stay raw
  std::vector<std::string> notes{};  // what was trimmed or left out
  // The medians over the recordings, as in Outline.
  double ringing = 0;
  double rhythm = 0;
  double seconds = 0;  // in all

  // Unless it is a texture:
  Splitting splitting = Splitting::kNever;
  TakeSet takes{};
  std::size_t source_count = 0;
};

// Throws Error if every recording is silent.
Material prepare_material(std::span<const Recording> recordings, const AutoOptions& options,
                          const FitProgress& progress);

}  // namespace thrum::automatic
