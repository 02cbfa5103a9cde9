// The features of a knocking action (Barahona-Rios, "Deep Learning for the Synthesis of Sound
// Effects", 5.5.2).
#pragma once

#include <optional>
#include <span>

namespace thrum {

// Each is empty where there are too few knocks for it.
struct KnockFeatures {
  std::optional<double> duration_seconds{};  // from the first onset to the end of the last decay
  std::optional<double> count{};
  std::optional<double> rate_hz{};  // the count over the duration; needs two knocks
  // The intervals' standard deviation over their mean, so 0 is steady; needs three.
  std::optional<double> regularity{};
  // Of the line through each knock's RMS, for a sound that peaks at 1; needs two.
  std::optional<double> energy_slope_per_second{};
};

// Knocks are the events of find_events().
KnockFeatures knock_features(std::span<const float> samples, double rate);

}  // namespace thrum
