// Impacts that are too rare to mark the fluctuation, and so loud that they can be found one by one.
#pragma once

#include <optional>
#include <span>

#include "analysis/fit/atoms/model.h"

namespace thrum::atoms {

// The population of those in `recorded` that stand out more than nearly all do in `made`.
std::optional<Noises> find_outliers(std::span<const float> recorded, std::span<const float> made,
                                    double floor);

}  // namespace thrum::atoms
