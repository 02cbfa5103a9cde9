// When the extents run out, neighbours merge, so no peak is ever lost.
#include "analysis/plot/waveform.h"

#include <algorithm>

namespace thrum::plot {
namespace {

constexpr std::size_t kMaxExtents = 4096;

}  // namespace

void Waveform::add(std::span<const float> samples) {
  while (!samples.empty()) {
    if (room_frames_ == 0) {
      if (extents_.size() == kMaxExtents) halve();
      extents_.push_back({samples[0], samples[0]});
      room_frames_ = span_frames_;
    }
    const std::size_t count = std::min<std::size_t>(room_frames_, samples.size());
    Extent extent = extents_.back();
    for (const float sample : samples.first(count)) {
      extent = {std::min(extent.low, sample), std::max(extent.high, sample)};
    }
    extents_.back() = extent;
    room_frames_ -= count;
    samples = samples.subspan(count);
  }
}

void Waveform::halve() {
  for (std::size_t i = 0; i < kMaxExtents / 2; ++i) {
    const Extent a = extents_[2 * i];
    const Extent b = extents_[2 * i + 1];
    extents_[i] = {std::min(a.low, b.low), std::max(a.high, b.high)};
  }
  extents_.resize(kMaxExtents / 2);
  span_frames_ *= 2;
}

float Waveform::peak() const {
  float peak = 0;
  for (const Extent& extent : extents_) peak = std::max({peak, -extent.low, extent.high});
  return peak;
}

void Waveform::draw(const Axes& axes, Color color) const {
  // Down one extent and up the next, from the silence before the sound.
  std::vector<Point> points{{0, 0}};
  for (std::size_t i = 0; i < extents_.size(); ++i) {
    const double seconds = (i + 0.5) * span_frames_ / rate_;
    const auto [low, high] = extents_[i];
    const bool from_above = points.back().y > (low + high) / 2;
    points.push_back({seconds, from_above ? high : low});
    points.push_back({seconds, from_above ? low : high});
  }
  axes.draw_line(points, color);
}

}  // namespace thrum::plot
