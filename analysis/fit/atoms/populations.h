// From the few dozen numbers that the search moves to a bed and its populations of impacts.
#pragma once

#include <bitset>
#include <span>

#include "analysis/fit/atoms/fluctuation.h"
#include "analysis/fit/atoms/model.h"

namespace thrum::atoms {

// Each is 0 for a typical texture, and 1 is a large step.
inline constexpr int kTraitCount = 46;

// Chirps for each octave, then three kinds of noisy impact.
using PopulationSet = std::bitset<kOctaves + 3>;

// Shares out `levels`, the spectrum of the whole in nepers, among the bed and the populations.
// Those in `dropped` are left out, as are any that would not be heard.
Model populate(std::span<const double> traits, const Spectrum& levels, PopulationSet dropped);

}  // namespace thrum::atoms
