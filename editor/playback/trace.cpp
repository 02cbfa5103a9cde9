#include "editor/playback/trace.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "nodes/dsp/core/window.h"

namespace thrum::editor {

Trace::Trace(double rate, double seconds)
    : rate_(rate),
      hop_(std::max(1.0, std::ceil(seconds * rate / kColumns))),
      fft_(std::bit_ceil(static_cast<std::size_t>(std::max(0.025 * rate, 2.0 * hop_)))),
      window_(fft_.size()),
      pending_(lag_frames()) {
  const double size = fft_.size();
  for (std::size_t i = 0; i < window_.size(); ++i) window_[i] = hann_at(i / size) * 4 / size;
  for (int row = 0; row <= kRows; ++row) {
    row_edges_.push_back(kFrequencies.value_at(1.0 * row / kRows) * size / rate);
  }
}

void Trace::add(std::span<const float> samples) {
  pending_.insert(pending_.end(), samples.begin(), samples.end());
  std::size_t used = 0;
  for (; used + fft_.size() <= pending_.size(); used += hop_) {
    add_column(std::span(pending_).subspan(used, fft_.size()));
  }
  pending_.erase(pending_.begin(), pending_.begin() + used);
}

void Trace::add_column(std::span<const float> window) {
  if (std::ssize(columns_) == kColumns) columns_.pop_front();
  Column& column = columns_.emplace_back();
  // One frame more than the hop, so that neighbouring columns join.
  const auto [low, high] = std::ranges::minmax(window.subspan(lag_frames() - 1, hop_ + 1));
  column.low = low;
  column.high = high;

  std::vector<float> weighted(window.size());
  for (std::size_t i = 0; i < window.size(); ++i) weighted[i] = window[i] * window_[i];
  std::vector<std::complex<float>> bins(fft_.bins());
  fft_.forward(weighted, bins);
  for (int row = 0; row < kRows && row_edges_[row + 1] + 1 < bins.size(); ++row) {
    const double middle = (row_edges_[row] + row_edges_[row + 1]) / 2;
    const std::size_t below = middle;
    double power =
        std::lerp(1.0 * std::norm(bins[below]), 1.0 * std::norm(bins[below + 1]), middle - below);
    for (std::size_t bin = std::ceil(row_edges_[row]); bin < row_edges_[row + 1]; ++bin) {
      power = std::max<double>(power, std::norm(bins[bin]));
    }
    const double level = 1 - 10 * std::log10(power + 1e-30) / kFloorDb;
    column.levels[row] = level > 0 ? 255 * std::min(level, 1.0) : 0;
  }
}

}  // namespace thrum::editor
