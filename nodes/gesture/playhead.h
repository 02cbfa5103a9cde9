// What the noise and the tones of one voice both follow.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace thrum::gesture {

// A voice makes its sound in chunks, counted from its own start, so the host's blocks do not
// matter.
inline constexpr int kChunk = 32;
using Chunk = std::array<float, kChunk>;

// Where a chunk lies in its take.
struct Playhead {
  double tick = 0;
  double ticks_per_frame = 0;
  double limit = 0;  // time stands still from here on
  double pitch = 1;

  double at(int frame) const { return std::min(limit, tick + frame * ticks_per_frame); }
};

// A gain in dB for each octave from 16 Hz.
struct Colour {
  std::array<float, 12> octaves_db{};

  float db_at(double freq_hz) const {
    const double place = std::clamp(std::log2(freq_hz / 16), 0.0, octaves_db.size() - 1.001);
    const auto below = static_cast<std::size_t>(place);
    return std::lerp(octaves_db[below], octaves_db[below + 1], static_cast<float>(place - below));
  }
};

inline float gain_of(float db) { return std::exp2(db * 0.16609640F); }

}  // namespace thrum::gesture
