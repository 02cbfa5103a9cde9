// Learns the atoms of a set of events, and the pattern of each.
#pragma once

#include "analysis/fit/dictionary/dictionary.h"
#include "analysis/fit/dictionary/event_set.h"
#include "nodes/variation/dictionary.h"

namespace thrum {

// It leaves the radii and the typical patterns to be set. `progress` must not be empty.
Dictionary learn_dictionary(const EventSet& set, const DictionaryOptions& options,
                            const FitProgress& progress);

}  // namespace thrum
