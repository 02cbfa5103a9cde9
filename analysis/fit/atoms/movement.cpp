#include "analysis/fit/atoms/movement.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace thrum::atoms {
namespace {

using Matrix = std::array<Spectrum, kBands>;

struct Scale {
  const char* name;
  bool is_slow;
  int max_motions;
  double seconds_per_value;  // between levels that are independent by chance
};

constexpr std::array kScales{Scale{"swell", true, 3, 0.5}, Scale{"flutter", false, 3, 0.12}};

std::vector<Series> at_scale(const BedLevels& levels, const Scale& scale) {
  constexpr int kReach = 4;
  std::vector<Series> parts;
  for (int band = 0; band < kBands; ++band) {
    const Series& x = levels.bands[band];
    const Series slow = smooth(smooth(x, kReach), kReach);
    parts.push_back(scale.is_slow ? minus(slow, Series(x.size(), levels.means[band]))
                                  : minus(x, slow));
  }
  return parts;
}

Matrix covariance(const std::vector<Series>& bands, const Spectrum& units) {
  Matrix result;
  for (int i = 0; i < kBands; ++i) {
    for (int j = 0; j < kBands; ++j) {
      result[i][j] = mean_product(bands[i], bands[j]) / (units[i] * units[j]);
    }
  }
  return result;
}

double dot(const Spectrum& a, const Spectrum& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

Spectrum times(const Matrix& matrix, const Spectrum& vector) {
  Spectrum result;
  for (int i = 0; i < kBands; ++i) result[i] = dot(matrix[i], vector);
  return result;
}

// The eigenvector of the highest eigenvalue, by power iteration; none is below -shift.
Spectrum leading_direction(const Matrix& matrix, double shift) {
  Spectrum direction;
  std::iota(direction.begin(), direction.end(), 1.0);
  for (int pass = 0; pass < 1000; ++pass) {
    Spectrum next = times(matrix, direction);
    for (int i = 0; i < kBands; ++i) next[i] += shift * direction[i];
    const double length = std::sqrt(dot(next, next));
    for (int i = 0; i < kBands; ++i) direction[i] = next[i] / length;
  }
  if (std::accumulate(direction.begin(), direction.end(), 0.0) < 0) {
    for (double& value : direction) value = -value;
  }
  return direction;
}

// Gives the motion the rate and the distribution of `course`.
void follow(Series course, Motion& motion) {
  // A random lfo's autocorrelation has halved after this many cycles.
  constexpr double kHalvingCycles = 0.68;
  const double variance = mean_product(course, course);
  std::size_t lag = 1;
  double before = 1;
  double after = 0;
  while ((after = mean_product(course, course, lag) / variance) > 0.5) {
    before = after;
    ++lag;
  }
  const double frames = lag - (0.5 - after) / (before - after);
  motion.rate_hz = kHalvingCycles * BedLevels::kFramesPerSecond / frames;
  std::ranges::sort(course);
  for (std::size_t i = 0; i < motion.values.size(); ++i) {
    const auto rank = static_cast<std::size_t>(Motion::kQuantiles[i] * course.size());
    motion.values[i] = course[rank] / std::sqrt(variance);
  }
}

void add_motions(const std::vector<Series>& recorded, const std::vector<Series>& still,
                 const Scale& scale, std::vector<Motion>& motions) {
  // Narrow bands move more by chance, so each band is measured against its own chance movement.
  Spectrum units;
  for (int band = 0; band < kBands; ++band) {
    units[band] = std::sqrt(mean_product(still[band], still[band]) +
                            0.1 * mean_product(recorded[band], recorded[band]) + 1e-4);
  }
  const Matrix chance = covariance(still, units);
  Matrix excess = covariance(recorded, units);
  for (int i = 0; i < kBands; ++i) {
    for (int j = 0; j < kBands; ++j) excess[i][j] -= chance[i][j];
  }
  // The highest eigenvalue that so few values would show by chance (Marchenko and Pastur).
  const double values = recorded[0].size() / BedLevels::kFramesPerSecond / scale.seconds_per_value;
  const double spurious = std::pow(1 + std::sqrt(kBands / values), 2) - 1;

  for (int index = 1; index <= scale.max_motions; ++index) {
    const Spectrum direction = leading_direction(excess, kBands);
    const double variance = dot(direction, times(excess, direction));
    if (variance < 0.5 + spurious * dot(direction, times(chance, direction))) return;
    Motion motion{.name = scale.name + std::to_string(index)};
    Series course(recorded[0].size());
    for (int band = 0; band < kBands; ++band) {
      motion.depth[band] = std::sqrt(variance) * direction[band] * units[band];
      for (int j = 0; j < kBands; ++j) excess[band][j] -= variance * direction[band] * direction[j];
      for (std::size_t i = 0; i < course.size(); ++i) {
        course[i] += recorded[band][i] * direction[band] / units[band];
      }
    }
    follow(course, motion);
    motions.push_back(motion);
  }
}

}  // namespace

std::vector<Motion> find_motions(const BedLevels& recorded, const BedLevels& still) {
  std::vector<Motion> motions;
  for (const Scale& scale : kScales) {
    add_motions(at_scale(recorded, scale), at_scale(still, scale), scale, motions);
  }
  return motions;
}

}  // namespace thrum::atoms
