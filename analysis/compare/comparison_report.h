// A comparison for people, for programs, and as a picture.
#pragma once

#include <string>

#include "analysis/compare/comparison.h"

namespace thrum {

// For headings: a set's name and size, and where vectors came from.
std::string describe(const Comparison::Side& side);
std::string describe(const Comparison::Model& model);

// The figures, one to a line, and then the mean and deviation of each feature.
std::string comparison_text(const Comparison& comparison);

std::string comparison_json(const Comparison& comparison);

// The bytes of a PNG file with panels for the curves, the features and the projection. Throws
// Error.
std::string comparison_png(const Comparison& comparison);

}  // namespace thrum
