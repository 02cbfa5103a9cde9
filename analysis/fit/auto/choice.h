// Scores the methods that were tried, and says why the best one won.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/fit/auto/auto.h"

namespace thrum::automatic {

double score_of(const MethodTrial& trial, Preference preference = Preference::kNew);

// What is plainly wrong with its sound, if anything is.
std::string fault_of(const MethodTrial& trial);

// A heading and a row for each trial, and then the reason for `chosen`.
std::vector<std::string> choice_report(std::span<const MethodTrial> trials, std::size_t chosen,
                                       Preference preference = Preference::kNew);

}  // namespace thrum::automatic
