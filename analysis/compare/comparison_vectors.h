// The measures of `compare` that work on embeddings and on class probabilities.
#pragma once

#include "analysis/compare/comparison.h"

namespace thrum {

// Both throw Error for outside tables that do not suit.
void measure_embeddings(const ComparedSets& sets, Comparison& result);
void measure_probabilities(const ComparedSets& sets, Comparison& result);

}  // namespace thrum
