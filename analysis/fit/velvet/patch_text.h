// The YAML of a patch that varies a take. It is two files: each hit takes a voice with a player
// and a filter of its own, so that no draw touches a hit that still rings.
#pragma once

#include <string>

#include "analysis/fit/result.h"
#include "nodes/variation/eq_design.h"
#include "nodes/variation/velvet_design.h"

namespace thrum {

struct FilterText {
  std::string type;
  PatchWriter::Fields settings;
  std::string makeup{};  // a formula that scales the outputs, if any
};

// `energy` is the mean gain in power, which the patch takes back.
FilterText velvet_text(const VelvetSettings& settings, double energy);
FilterText equaliser_text(const EqCuts& deepest);

// Fills in the patch and its assets.
void write_varied_take(const Audio& take, const FilterText& filter, const std::string& patch_path,
                       FitResult& result);

}  // namespace thrum
