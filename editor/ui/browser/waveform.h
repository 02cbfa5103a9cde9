// The outline of a sound, of any length, and its picture.
#pragma once

#include <QColor>
#include <QRectF>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "base/audio/audio.h"

class QPainter;

namespace thrum {
struct RenderJob;
}

namespace thrum::editor {

struct Waveform {
  double rate = 1;
  int channels = 1;
  bool is_endless = false;  // only its start is here
  bool is_cut = false;      // it ends, but later than this
  std::size_t frames = 0;
  std::size_t frames_per_peak = 8;
  std::vector<float> peaks;  // over all channels

  double seconds() const { return frames / rate; }
  // Whether whoever listens may want to stop it.
  bool is_long() const { return is_endless || seconds() > 4; }
  // Adds a frame with this highest magnitude.
  void add(float peak);
  // Merges neighbours until there are at most `count`.
  void thin(std::size_t count);
};

// These throw Error, or what `poll` throws.
Waveform waveform_of(const Audio& audio);
Waveform read_waveform(const std::string& path, const std::function<void()>& poll);
// Of one hit, or of the first seconds.
Waveform render_waveform(const RenderJob& job, std::uint64_t seed,
                         const std::function<void()>& poll);

// The part between two shares of its length, scaled so that the whole's peak fills the box.
void draw_waveform(QPainter& painter, const QRectF& box, const Waveform& waveform,
                   const QColor& colour, double from = 0, double to = 1);

// "350 ms", "2.4 s" or "3:05".
QString spell_duration(double seconds);

}  // namespace thrum::editor
