// The latest stretch of a signal as columns of a waveform and a spectrogram.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "editor/document/scale.h"
#include "nodes/dsp/core/fft.h"

namespace thrum::editor {

class Trace {
 public:
  static constexpr int kColumns = 800;
  static constexpr int kRows = 160;
  static constexpr double kFloorDb = -100;
  static constexpr Scale kFrequencies{30, 20000, true};

  struct Column {
    float low = 0;
    float high = 0;
    std::array<std::uint8_t, kRows> levels{};  // lowest first; 0 is kFloorDb, 255 a full-scale sine
  };

  // The columns together span `seconds`; older ones drop out.
  Trace(double rate, double seconds);

  void add(std::span<const float> samples);

  const std::deque<Column>& columns() const { return columns_; }
  double seconds() const { return 1.0 * kColumns * hop_ / rate_; }
  // Half a window: a column is made once this many later frames have come.
  int lag_frames() const { return fft_.size() / 2; }

 private:
  void add_column(std::span<const float> window);

  double rate_;
  int hop_;
  RealFft fft_;
  std::vector<float> window_;
  std::vector<float> pending_;
  std::vector<double> row_edges_;  // in bins
  std::deque<Column> columns_;
};

}  // namespace thrum::editor
