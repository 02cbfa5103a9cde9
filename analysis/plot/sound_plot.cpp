// Lays out the panels on one time axis.
#include "analysis/plot/sound_plot.h"

#include <algorithm>
#include <cmath>
#include <mutex>

namespace thrum::plot {
namespace {

constexpr std::size_t kMaxWaveforms = 8;
constexpr Color kWaveColor = 0x2060A8;
constexpr double kShownRangeDb = 90;

// In pixels.
constexpr int kWidth = 1200;
constexpr int kLeft = 80;
constexpr int kRight = 120;
constexpr int kTop = 40;
constexpr int kBottom = 50;
constexpr int kGap = 18;

}  // namespace

SoundPlot::SoundPlot(double rate, std::vector<std::string> channel_names)
    : rate_(rate),
      channel_names_(std::move(channel_names)),
      waveforms_(std::min(channel_names_.size(), kMaxWaveforms), Waveform(rate)),
      spectrogram_(rate, static_cast<int>(channel_names_.size())) {}

void SoundPlot::add(std::span<const float* const> channels, int frames) {
  for (std::size_t c = 0; c < waveforms_.size(); ++c) {
    waveforms_[c].add({channels[c], channels[c] + frames});
  }
  spectrogram_.add(channels, frames);
  frames_ += frames;
}

Axis SoundPlot::amplitude_axis() const {
  double peak = 0;
  for (const Waveform& waveform : waveforms_) peak = std::max<double>(peak, waveform.peak());
  const double limit = peak > 0 ? 1.08 * peak : 1;
  return {"Amplitude", -limit, limit};
}

Axis SoundPlot::level_axis() const {
  const double top_db = std::clamp(10 * std::ceil(spectrogram_.peak_db() / 10), -120.0, 400.0);
  return {"Level (dBFS)", top_db - kShownRangeDb, top_db};
}

std::string SoundPlot::png(const std::string& title) && {
  spectrogram_.finish();
  static std::mutex fonts;  // cairo's font cache is shared by the whole process
  const std::scoped_lock lock(fonts);
  const int wave_height = waveforms_.size() == 1 ? 200 : 120;
  const int waves_height = static_cast<int>(waveforms_.size()) * (wave_height + kGap);
  Canvas canvas(kWidth, kTop + waves_height + Spectrogram::kRows + kBottom);
  canvas.text({kLeft, kTop / 2.0}, title, {.size = 15});

  const double seconds = std::max<std::int64_t>(frames_, 1) / rate_;
  Box box{kLeft, kTop, kWidth - kLeft - kRight, 1.0 * wave_height};
  for (std::size_t c = 0; c < waveforms_.size(); ++c) {
    const Axes axes(canvas, box, {"", 0, seconds}, amplitude_axis());
    axes.draw_grid();
    waveforms_[c].draw(axes, kWaveColor);
    axes.draw_frame();
    canvas.text({box.right() + 10, box.top + box.height / 2}, channel_names_[c]);
    box.top += wave_height + kGap;
  }

  box.height = Spectrogram::kRows;
  spectrogram_.draw(canvas, box, level_axis());
  Axes(canvas, box, {"Time (s)", 0, seconds}, spectrogram_.frequency_axis()).draw_frame();
  draw_color_bar(canvas, {box.right() + 88, box.top, 16, box.height}, level_axis());
  return canvas.png();
}

}  // namespace thrum::plot
