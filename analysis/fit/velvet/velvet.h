// Turns one take, or a few, into a patch that plays the first with endless variations
// (Fagerstrom, Schlecht and Valimaki, "One-to-Many Conversion for Percussive Samples").
#pragma once

#include <span>
#include <string>

#include "analysis/fit/result.h"
#include "analysis/recordings/takes.h"

namespace thrum {

struct VelvetOptions {
  enum class Method {
    kVelvet,
    kEq,  // the paper's baseline
  };

  Method method = Method::kVelvet;
  std::string preset{};  // of the velvet node; it replaces the search
  Splitting splitting = Splitting::kAuto;
  std::string patch_path = "velvet.yaml";  // names the patch and its assets; nothing is written
};

struct VelvetFit : FitResult {
  int take_count = 0;
  // How far the patch's spread is expected to lie from the takes', as a mean over Bark bands.
  // Empty for one take.
  std::optional<double> spread_error_db;
};

// Throws Error.
VelvetFit fit_velvet(std::span<const Recording> recordings, const VelvetOptions& options = {},
                     const FitProgress& progress = {});

}  // namespace thrum
