// Finds the models and settings that come closest to a sound, by successive halving: every model
// gets a few tries, and ever fewer of them get ever more generations of CMA-ES.
#pragma once

#include <optional>

#include "analysis/fit/result.h"
#include "analysis/match/model.h"
#include "analysis/match/profile.h"

namespace thrum::match {

struct SearchOptions {
  std::uint64_t seed = 0;
  int jobs = 1;       // it does not change the result
  double effort = 1;  // scales the number of tries
  // Each round is cut short to keep to it, and the result then depends on the machine.
  std::optional<double> time_seconds{};
  std::size_t results = 5;
};

struct Found {
  const Model* model = nullptr;
  Setting setting;
  double distance = 1;  // the mean over seeds that the search did not use
};

struct SearchResult {
  std::vector<Found> found;  // one for each of the best models, the closest first
  bool ran_out_of_time = false;
};

SearchResult search(const Target& target, std::span<const Model> models,
                    const SearchOptions& options, const FitProgress& progress);

}  // namespace thrum::match
