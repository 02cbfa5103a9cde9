#include "nodes/dsp/synthesis/edges.h"

#include <cmath>
#include <numbers>

#include "nodes/dsp/core/bessel.h"

namespace thrum {
namespace {

// A Kaiser-windowed sinc: flat to 0.415 of the rate, and 80 dB down from 0.495.
constexpr int kReachFrames = 32;
constexpr double kCutoff = 0.455;
constexpr double kBeta = 7.9;
constexpr int kPointsPerFrame = 128;
constexpr int kPoints = kReachFrames * kPointsPerFrame;

double lowpass(double frames) {
  const double x = frames / kReachFrames;
  return std::sin(2 * std::numbers::pi * kCutoff * frames) / frames *
         bessel_of_root(kBeta * kBeta * (1 - x * x));
}

// The sum of `table` over the edges that lie `cycles`, `cycles + 1` and so on away.
double sum_over_edges(const std::vector<float>& table, double cycles, double speed) {
  if (cycles >= speed * kReachFrames) return 0;
  const double stride = kPointsPerFrame / speed;
  double sum = 0;
  for (int edge = 0; (cycles + edge) * stride < kPoints; ++edge) {
    const double place = (cycles + edge) * stride;
    const auto index = static_cast<int>(place);
    sum += table[index] + (place - index) * (table[index + 1] - table[index]);
  }
  return sum;
}

}  // namespace

Edges::Edges() : step_(kPoints + 1), corner_(kPoints + 1) {
  std::vector<double> tail(kPoints + 1);  // the filter's area beyond each point
  for (int i = kPoints - 1; i >= 0; --i)
    tail[i] = tail[i + 1] + lowpass((i + 0.5) / kPointsPerFrame);
  double area = 0;
  for (int i = kPoints - 1; i >= 0; --i) {
    area += (tail[i] + tail[i + 1]) / (2 * kPointsPerFrame);
    step_[i] = static_cast<float>(-0.5 * tail[i] / tail[0]);
    corner_[i] = static_cast<float>(0.5 * area / tail[0]);
  }
}

double Edges::steps(double since, double speed) const noexcept {
  return sum_over_edges(step_, since, speed) - sum_over_edges(step_, 1 - since, speed);
}

double Edges::corners(double since, double speed) const noexcept {
  return speed *
         (sum_over_edges(corner_, since, speed) + sum_over_edges(corner_, 1 - since, speed));
}

}  // namespace thrum
