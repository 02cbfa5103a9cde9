// The fluctuation of a texture: how its levels flicker within a fraction of a second, whatever its
// spectrum and its slow movement. Impacts that overlap too thickly to be found one by one still
// leave their density, length and bandwidth in these figures.
#pragma once

#include <span>
#include <vector>

namespace thrum::atoms {

inline constexpr int kOctaves = 7;
inline constexpr double kFirstOctaveHz = 125;  // its lower edge

// Always as many figures, each in units of a difference that matters.
std::vector<double> measure_fluctuation(std::span<const float> samples, double floor);

}  // namespace thrum::atoms
