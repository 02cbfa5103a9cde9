// The spectrum over time of a sound of any length, in bounded memory.
#pragma once

#include <complex>
#include <cstdint>
#include <span>
#include <vector>

#include "analysis/plot/axes.h"
#include "nodes/dsp/core/fft.h"

namespace thrum::plot {

// The channels' powers are averaged, so opposite phases do not cancel. A full-scale sine is 0 dB.
class Spectrogram {
 public:
  static constexpr int kRows = 360;

  Spectrogram(double rate, int channels);

  void add(std::span<const float* const> channels, int frames);
  // Call once, after the last add().
  void finish();

  // The rows lie along this axis, lowest first; the columns share the sound's length.
  const Axis& frequency_axis() const { return axis_; }
  int columns() const { return static_cast<int>(powers_.size() / kRows); }
  double level_db(int column, int row) const;
  double peak_db() const;

  void draw(Canvas& canvas, Box box, const Axis& level_axis) const;

 private:
  std::int64_t hop_frames() const;
  void analyse_ready_windows();
  void close_column();

  Axis axis_;
  RealFft fft_;
  std::vector<float> window_;
  std::vector<double> row_edges_;  // in bins

  std::vector<std::vector<float>> recent_;  // each channel, from frame recent_start_ on
  std::int64_t recent_start_;
  std::int64_t frames_ = 0;
  std::int64_t analysed_ = 0;  // frames
  std::int64_t column_frames_ = 16;

  std::vector<float> windowed_;
  std::vector<std::complex<float>> spectrum_;
  std::vector<float> sum_;  // of the open column's spectra
  int summed_ = 0;
  std::vector<float> powers_;  // column after column
};

// The key to a spectrogram's colours.
void draw_color_bar(Canvas& canvas, Box box, const Axis& level_axis);

}  // namespace thrum::plot
