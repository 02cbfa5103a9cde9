#include "nodes/dsp/neural/grid.h"

#include <algorithm>
#include <cmath>

#include "nodes/dsp/core/weighted_sum.h"

namespace thrum {
namespace {

double keys_kernel(double distance) {
  constexpr double kA = -0.75;
  const double x = std::abs(distance);
  if (x <= 1) return ((kA + 2) * x - (kA + 3)) * x * x + 1;
  return x < 2 ? kA * (((x - 5) * x + 8) * x - 4) : 0;
}

// `line(i)` is the start of the i-th of the lines that are mixed.
template <class Line>
void mix_lines(const ResizeTaps& taps, Line line, std::vector<WeightedRun>& runs,
               std::span<float> out) {
  runs.resize(taps.weights.size());
  for (std::size_t i = 0; i < runs.size(); ++i) {
    runs[i] = {line(taps.first + static_cast<int>(i)), taps.weights[i]};
  }
  weighted_sum(nullptr, runs, out);
}

}  // namespace

void Grid::reshape(GridSize size, int channels) {
  size_ = size;
  channels_ = channels;
  values_.resize(std::max(values_.size(), size.rows * pitch()));
}

std::vector<ResizeTaps> cubic_taps(int from, int to) {
  const double step = (from - 1.0) / std::max(to - 1, 1);
  const double width = std::max(step, 1.0);
  std::vector<ResizeTaps> points(to);
  for (int i = 0; i < to; ++i) {
    const double centre = i * step;
    const int low = static_cast<int>(std::floor(centre - 2 * width)) + 1;
    const int high = static_cast<int>(std::ceil(centre + 2 * width)) - 1;
    ResizeTaps& taps = points[i];
    taps.first = std::max(low, 0);
    taps.weights.resize(std::min(high, from - 1) - taps.first + 1);
    double sum = 0;
    for (int at = low; at <= high; ++at) {
      const double weight = keys_kernel((at - centre) / width);
      taps.weights[std::clamp(at, 0, from - 1) - taps.first] += static_cast<float>(weight);
      sum += weight;
    }
    for (float& weight : taps.weights) weight = static_cast<float>(weight / sum);
  }
  return points;
}

void GridResizer::resize(const Grid& in, GridSize size, Grid& out) {
  std::vector<WeightedRun> runs;
  const std::vector<ResizeTaps> across = cubic_taps(in.size().columns, size.columns);
  widened_.reshape({in.size().rows, size.columns}, in.channels());
  for (int row = 0; row < in.size().rows; ++row) {
    const auto cell = [&](int column) { return in.cell(row, column).data(); };
    for (int column = 0; column < size.columns; ++column) {
      mix_lines(across[column], cell, runs, widened_.cell(row, column));
    }
  }
  const std::vector<ResizeTaps> down = cubic_taps(in.size().rows, size.rows);
  const auto line = [&](int row) { return widened_.row(row).data(); };
  out.reshape(size, in.channels());
  for (int row = 0; row < size.rows; ++row) mix_lines(down[row], line, runs, out.row(row));
}

}  // namespace thrum
