#include "editor/ui/browser/waveform.h"

#include <QPainter>
#include <algorithm>
#include <cmath>

#include "base/audio/audio_stream.h"
#include "base/audio/levels.h"
#include "runtime/offline/render.h"

namespace thrum::editor {
namespace {

constexpr std::size_t kMaxPeaks = 1 << 19;
constexpr double kTextureSeconds = 3;
constexpr double kLongestHitSeconds = 8;

// A damaged file may hold anything.
float higher(float peak, float sample) {
  return std::isfinite(sample) ? std::max(peak, std::abs(sample)) : peak;
}

}  // namespace

void Waveform::add(float peak) {
  if (peaks.size() > kMaxPeaks) thin(kMaxPeaks);
  if (frames++ % frames_per_peak == 0) peaks.push_back(0);
  peaks.back() = std::max(peaks.back(), peak);
}

void Waveform::thin(std::size_t count) {
  for (; peaks.size() > count; frames_per_peak *= 2) {
    for (std::size_t i = 0; i < peaks.size(); i += 2)
      peaks[i / 2] = std::max(peaks[i], peaks[std::min(i + 1, peaks.size() - 1)]);
    peaks.resize((peaks.size() + 1) / 2);
  }
}

Waveform waveform_of(const Audio& audio) {
  Waveform waveform;
  waveform.rate = audio.rate;
  waveform.channels = static_cast<int>(audio.channels.size());
  for (std::size_t i = 0; i < audio.frames(); ++i) {
    float peak = 0;
    for (const std::vector<float>& channel : audio.channels) peak = higher(peak, channel[i]);
    waveform.add(peak);
  }
  return waveform;
}

Waveform read_waveform(const std::string& path, const std::function<void()>& poll) {
  AudioStream stream(path);
  Waveform waveform;
  waveform.rate = stream.rate();
  waveform.channels = stream.channels();
  for (auto piece = stream.next(); !piece.empty(); piece = stream.next()) {
    poll();
    for (std::size_t i = 0; i < piece.size(); i += waveform.channels) {
      float peak = 0;
      for (const float sample : piece.subspan(i, waveform.channels)) peak = higher(peak, sample);
      waveform.add(peak);
    }
  }
  return waveform;
}

Waveform render_waveform(const RenderJob& job, std::uint64_t seed,
                         const std::function<void()>& poll) {
  const std::shared_ptr<const Program>& program = job.program;
  Waveform waveform;
  waveform.rate = program->rate;
  waveform.channels = static_cast<int>(program->outputs.size());
  waveform.is_endless = !program->duration_seconds && Instance(program).endless();
  const double longest = waveform.is_endless ? kTextureSeconds : kLongestHitSeconds;
  RenderJob start = job;
  start.max_seconds = longest;
  render(start, seed, [&](std::span<const float* const> channels, int frames) {
    poll();
    for (int i = 0; i < frames; ++i) {
      float peak = 0;
      for (const float* channel : channels) peak = higher(peak, channel[i]);
      waveform.add(peak);
    }
  });
  waveform.is_cut = !waveform.is_endless && waveform.seconds() >= longest;
  return waveform;
}

void draw_waveform(QPainter& painter, const QRectF& box, const Waveform& waveform,
                   const QColor& colour, double from, double to) {
  const std::span<const float> peaks = waveform.peaks;
  const double pixel = 1 / painter.device()->devicePixelRatioF();
  const double middle = box.center().y();
  painter.fillRect(QRectF(box.left(), middle - pixel / 2, box.width(), pixel), colour.darker(190));
  const float top = peak_of(peaks);
  if (top == 0) return;
  painter.save();
  // Columns that are not on whole pixels would show their seams.
  painter.setRenderHint(QPainter::Antialiasing, pixel == 1 || pixel == 0.5);
  const int columns = static_cast<int>(box.width() / pixel);
  const auto index = [&](int column) {
    const double along = std::clamp(std::lerp(from, to, 1.0 * column / columns), 0.0, 1.0);
    return static_cast<std::size_t>(along * peaks.size());
  };
  for (int column = 0; column < columns; ++column) {
    const std::size_t first = std::min(index(column), peaks.size() - 1);
    const std::size_t end = std::max(index(column + 1), first + 1);
    // The power lifts a tail into sight.
    const double half =
        std::pow(peak_of(peaks.subspan(first, end - first)) / top, 0.7) * box.height() / 2;
    painter.fillRect(QRectF(box.left() + column * pixel, middle - half, pixel, 2 * half), colour);
  }
  painter.restore();
}

QString spell_duration(double seconds) {
  if (seconds < 0.9995) return QString::asprintf("%.0f ms", 1000 * seconds);
  if (seconds < 59.95) return QString::asprintf("%.1f s", seconds);
  const long whole = std::lround(seconds);
  return QString::asprintf("%ld:%02ld", whole / 60, whole % 60);
}

}  // namespace thrum::editor
