// The built-in auditory embedding: what a second of sound is like, as 64 numbers. Nothing in it is
// learned. analysis/measure/FORMAT.md defines each part.
#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "analysis/measure/vectors.h"

namespace thrum {

// Figures compare only under one name, so any change to the numbers needs a new one.
inline constexpr std::string_view kEmbeddingName = "thrum-auditory-1";
inline constexpr std::size_t kEmbeddingDimensions = 64;

// A vector for each window of find_windows(). The sound's level, and silence around it, hardly
// matter. To cancel, throw from `poll`.
Vectors embed(std::span<const float> samples, double rate, const std::function<void()>& poll = {});

}  // namespace thrum
