// Columns start narrow, and neighbours merge whenever they run out. Windows always overlap by at
// least half, so no click falls between two of them however long the sound is.
#include "analysis/plot/spectrogram.h"
#include "nodes/dsp/core/window.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace thrum::plot {
namespace {

constexpr int kMaxColumns = 1536;
constexpr double kMinWindowSeconds = 0.025;
constexpr double kLowestHz = 30;

double decibels(double power) { return 10 * std::log10(power + 1e-30); }

// From black through purple and orange to pale yellow, ever lighter.
Color heat(double position) {
  constexpr std::array<Color, 6> kStops{0x000008, 0x381068, 0x902878, 0xE05058, 0xFCA060, 0xFCFCC0};
  const double place = (position > 0 ? std::min(position, 1.0) : 0) * (kStops.size() - 1);
  const std::size_t stop = std::min<std::size_t>(place, kStops.size() - 2);
  Color color = 0;
  for (const int shift : {0, 8, 16}) {
    const double from = (kStops[stop] >> shift) & 0xFF;
    const double to = (kStops[stop + 1] >> shift) & 0xFF;
    color |= static_cast<Color>(from + (to - from) * (place - stop)) << shift;
  }
  return color;
}

// The highest bin in a row or, where rows are finer than bins, what lies between two.
float row_power(std::span<const float> bins, double low, double high) {
  const auto first = static_cast<std::size_t>(std::ceil(low));
  const std::size_t end = std::min<std::size_t>(std::ceil(high), bins.size());
  if (high - low >= 1) return *std::max_element(bins.begin() + first, bins.begin() + end);
  const double middle = (low + high) / 2;
  const std::size_t below = std::min<std::size_t>(middle, bins.size() - 2);
  const float part = middle - below;
  return std::pow(bins[below], 1 - part) * std::pow(bins[below + 1], part);
}

}  // namespace

Spectrogram::Spectrogram(double rate, int channels)
    : axis_{"Frequency (Hz)", kLowestHz, rate / 2, true},
      fft_(std::bit_ceil(static_cast<std::size_t>(kMinWindowSeconds * rate))),
      window_(fft_.size()),
      recent_(channels, std::vector<float>(fft_.size() / 2)),
      recent_start_(-std::ssize(window_) / 2),
      windowed_(fft_.size()),
      spectrum_(fft_.bins()),
      sum_(fft_.bins()) {
  // Hann, scaled so that a sine's bin holds its amplitude.
  const double size = fft_.size();
  for (std::size_t i = 0; i < window_.size(); ++i) {
    window_[i] = hann_at(i / size) * 4 / size;
  }
  for (int row = 0; row <= kRows; ++row) {
    row_edges_.push_back(axis_.value_at(1.0 * row / kRows) * size / rate);
  }
  powers_.reserve(kMaxColumns * kRows);
}

void Spectrogram::add(std::span<const float* const> channels, int frames) {
  for (std::size_t c = 0; c < recent_.size(); ++c) {
    recent_[c].insert(recent_[c].end(), channels[c], channels[c] + frames);
  }
  frames_ += frames;
  analyse_ready_windows();
}

void Spectrogram::finish() {
  for (std::vector<float>& channel : recent_) channel.resize(channel.size() + window_.size());
  analyse_ready_windows();
  if (summed_ > 0) close_column();
}

std::int64_t Spectrogram::hop_frames() const {
  return std::min<std::int64_t>(column_frames_, window_.size() / 2);
}

void Spectrogram::analyse_ready_windows() {
  const std::int64_t size = std::ssize(window_);
  while (analysed_ < frames_) {
    const std::int64_t start = analysed_ + hop_frames() / 2 - size / 2 - recent_start_;
    if (start + size > std::ssize(recent_[0])) break;
    for (const std::vector<float>& channel : recent_) {
      for (std::int64_t i = 0; i < size; ++i) windowed_[i] = window_[i] * channel[start + i];
      fft_.forward(windowed_, spectrum_);
      for (std::size_t bin = 0; bin < sum_.size(); ++bin) sum_[bin] += std::norm(spectrum_[bin]);
      ++summed_;
    }
    analysed_ += hop_frames();
    if (analysed_ % column_frames_ == 0) close_column();
  }
  const std::int64_t spent = analysed_ - size / 2 - recent_start_;
  for (auto& channel : recent_) channel.erase(channel.begin(), channel.begin() + spent);
  recent_start_ += spent;
}

void Spectrogram::close_column() {
  for (int row = 0; row < kRows; ++row) {
    powers_.push_back(row_power(sum_, row_edges_[row], row_edges_[row + 1]) / summed_);
  }
  std::ranges::fill(sum_, 0.0F);
  summed_ = 0;
  if (columns() < kMaxColumns) return;
  for (int column = 0; column < kMaxColumns / 2; ++column) {
    const float* pair = &powers_[2 * column * kRows];
    for (int row = 0; row < kRows; ++row) {
      powers_[column * kRows + row] = (pair[row] + pair[kRows + row]) / 2;
    }
  }
  powers_.resize(powers_.size() / 2);
  column_frames_ *= 2;
}

double Spectrogram::level_db(int column, int row) const {
  return decibels(powers_.at(column * kRows + row));
}

double Spectrogram::peak_db() const {
  return decibels(powers_.empty() ? 0 : std::ranges::max(powers_));
}

void Spectrogram::draw(Canvas& canvas, Box box, const Axis& level_axis) const {
  std::vector<Color> pixels;
  pixels.reserve(powers_.size());
  for (int row = kRows - 1; row >= 0; --row) {
    for (int column = 0; column < columns(); ++column) {
      pixels.push_back(heat(level_axis.position(level_db(column, row))));
    }
  }
  canvas.image(box, pixels, columns());
}

void draw_color_bar(Canvas& canvas, Box box, const Axis& level_axis) {
  std::vector<Color> pixels(256);
  for (std::size_t i = 0; i < pixels.size(); ++i) pixels[i] = heat(1 - i / 255.0);
  canvas.image(box, pixels, 1);
  Axes(canvas, box, {"", 0, 0}, level_axis).draw_frame();
}

}  // namespace thrum::plot
