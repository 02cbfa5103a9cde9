// What `fit atoms` finds in a texture, and the patch that plays it.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace thrum::atoms {

inline constexpr double kRate = 48000;
// The bands of the equalised noise, which are those of a filterbank's defaults.
inline constexpr int kBands = 32;
inline constexpr double kLowHz = 20;
inline constexpr double kHighHz = 20000;
// The power in each Hz of the `noise` node, which a gain of 1 stands for.
inline constexpr double kWhiteDensity = 1 / (3 * kRate / 2);

using Spectrum = std::array<double, kBands>;

const std::vector<double>& bed_edges_hz();
double bed_centre_hz(int band);
// Straight between the bands' centres.
double value_at(const Spectrum& spectrum, double freq_hz);

struct Population {
  std::string name;
  double rate_hz = 0;
  double gain_range = 1;
  double gain_skew = 0;
  double attack_seconds = 0;
};

// Chirped impacts over one octave.
struct Chirps : Population {
  double freq_hz = 0;
  double decay_seconds = 0;
  double rise = 0;
  double gain = 0;
  double gain_tilt = 0;
};

struct Noises : Population {
  struct Point {
    double freq_hz = 0;
    double decay_seconds = 0;
    double gain = 0;
  };
  std::vector<Point> points;
  double ripple = 1;
};

// A steady, narrow band of noise: a hum, a buzz or a whistle.
struct Peak {
  double freq_hz = 0;
  double width_hz = 0;
  double gain = 0;
};

// One way in which the levels wander together.
struct Motion {
  // The values of a random lfo, and the share of the time that it spends under each.
  static constexpr std::array kLfoValues{-1.0, -0.68, -0.39, 0.0, 0.39, 0.68, 0.86, 1.0};
  static constexpr std::array kQuantiles{0.01, 0.1, 0.25, 0.5, 0.75, 0.9, 0.97, 0.995};

  std::string name;
  double rate_hz = 0;
  std::array<double, kLfoValues.size()> values{};  // at those places, with a deviation of 1
  Spectrum depth{};                                // in nepers for each unit of value
};

struct Model {
  Spectrum bed{};  // gains
  std::vector<Peak> peaks;
  std::vector<Chirps> chirps;
  std::vector<Noises> noises;
  std::vector<Motion> motions;
  double width = 0;
};

std::string patch_text(const Model& model, const std::string& name, const std::string& source);

// The patch's first channel, before its limiter.
std::vector<float> render(const Model& model, double seconds, std::uint64_t seed);

}  // namespace thrum::atoms
