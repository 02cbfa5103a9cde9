// A picture with channels, and its bicubic resizing. Not for the audio thread.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace thrum {

struct GridSize {
  int rows = 0;
  int columns = 0;

  bool operator==(const GridSize&) const = default;
  // With `margin` more on each of the four sides.
  GridSize grown(int margin) const { return {rows + 2 * margin, columns + 2 * margin}; }
};

// Stored as [row][column][channel].
class Grid {
 public:
  Grid() = default;
  // Full of zeros.
  Grid(GridSize size, int channels) { reshape(size, channels); }

  // Keeps the memory, and leaves the values unspecified.
  void reshape(GridSize size, int channels);

  GridSize size() const { return size_; }
  int channels() const { return channels_; }
  std::span<float> values() { return {values_.data(), size_.rows * pitch()}; }
  std::span<const float> values() const { return {values_.data(), size_.rows * pitch()}; }
  std::span<float> row(int row) { return values().subspan(row * pitch(), pitch()); }
  std::span<const float> row(int row) const { return values().subspan(row * pitch(), pitch()); }
  std::span<float> cell(int row, int column) {
    return this->row(row).subspan(static_cast<std::size_t>(column) * channels_, channels_);
  }
  std::span<const float> cell(int row, int column) const {
    return this->row(row).subspan(static_cast<std::size_t>(column) * channels_, channels_);
  }

 private:
  std::size_t pitch() const { return static_cast<std::size_t>(size_.columns) * channels_; }

  GridSize size_;
  int channels_ = 0;
  std::vector<float> values_;
};

// One resized point: a weighted sum of neighbouring points.
struct ResizeTaps {
  int first = 0;
  std::vector<float> weights;
};

// For each of `to` points, whose ends lie on those of the `from` points. The kernel is that of
// Keys, "Cubic convolution interpolation for digital image processing", with LibTorch's a = -0.75.
// It widens when shrinking, against aliasing.
std::vector<ResizeTaps> cubic_taps(int from, int to);

// Holds the scratch memory of one thread.
class GridResizer {
 public:
  // `out` must not be `in`.
  void resize(const Grid& in, GridSize size, Grid& out);

 private:
  Grid widened_;
};

}  // namespace thrum
