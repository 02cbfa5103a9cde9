// The methods that suit each kind of sound.
#pragma once

#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "analysis/fit/auto/material.h"

namespace thrum::automatic {

inline constexpr double kAlways = std::numeric_limits<double>::infinity();
inline constexpr double kOnlyIfAllFail = -kAlways;

struct Candidate {
  std::string method;  // as it follows `thrum fit`, with its flags
  double effort = 1;   // roughly the seconds that it takes, for the progress
  std::function<FitResult(const FitProgress&)> fit;
  // It is tried only while no method before it has scored this much.
  double enough = kAlways;
};

struct Shortlist {
  std::vector<Candidate> candidates;  // of two with one score, the earlier wins
  std::string passed_over{};          // the methods of this kind that do not suit, and why
};

// Both arguments must outlive the candidates.
Shortlist shortlist(const Material& material, const std::string& patch_path);

}  // namespace thrum::automatic
