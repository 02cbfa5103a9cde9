// What `thrum fit gesture` keeps of a sound: layers of noise under envelopes, and tones. FORMAT.md
// describes the file.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace thrum::gesture {

// Times are whole ticks.
inline constexpr double kTickRate = 8000;
inline constexpr int kMaxTicks = 600 * 8000;  // of all takes together
// Levels are in dB of full scale.
inline constexpr int kSilentDb = -100;
inline constexpr int kLoudestDb = 40;
inline constexpr int kMaxHarmonic = 128;

struct Knot {
  int tick = 0;
  float value = 0;
};

// Straight lines between at least two knots, in order of time.
using Curve = std::vector<Knot>;

// `cursor` starts at 0, and saves the search as long as `tick` never falls. The curve is level
// beyond its ends.
inline float value_at(const Curve& curve, int& cursor, double tick) {
  while (cursor + 2 < std::ssize(curve) && curve[cursor + 1].tick <= tick) ++cursor;
  const Knot& from = curve[cursor];
  const Knot& to = curve[cursor + 1];
  const float part = static_cast<float>(tick - from.tick) / static_cast<float>(to.tick - from.tick);
  return from.value + (to.value - from.value) * std::clamp(part, 0.0F, 1.0F);
}

struct Harmonic {
  int number = 1;
  float phase = 0;  // in cycles, of a sine, at the tone's start
  Curve level_db;   // silent beyond its ends
};

// One pitch and its harmonics, which keep their phases to it. A lone partial has only the first.
struct Tone {
  Curve pitch;  // in octaves above 1 Hz
  std::vector<Harmonic> harmonics;
};

// An octave or so. The envelope of a layer can move as fast as its bandwidth allows.
struct LayerShape {
  double low_hz;
  double high_hz;
  int bands;  // of equal width
  int cell_ticks;
  int min_window;
};

inline constexpr std::array<LayerShape, 9> kLayers{{{20, 100, 8, 80, 3},
                                                    {100, 200, 8, 64, 2},
                                                    {200, 400, 16, 32, 1},
                                                    {400, 800, 16, 16, 0},
                                                    {800, 1600, 16, 8, 0},
                                                    {1600, 3200, 32, 4, 0},
                                                    {3200, 6400, 32, 2, 0},
                                                    {6400, 12800, 32, 2, 0},
                                                    {12800, 24000, 32, 2, 0}}};
inline constexpr int kMaxBands = 32;

// Windows last about 11, 21, 43 and 85 ms, and overlap by half.
inline constexpr int kWindows = 4;
inline int hop_ticks(int window) { return 43 << window; }
// The power of two that is nearest to the window's length in frames.
int window_frames(int window, double rate);

// A rectangle of a layer's spectrogram. Frame i is centred on i hops.
struct Tile {
  int frame = 0;
  int frames = 0;
  int band = 0;
  int bands = 0;

  std::array<Tile, 2> halves_in_time() const {
    return {
        {{frame, frames / 2, band, bands}, {frame + frames / 2, frames - frames / 2, band, bands}}};
  }
  std::array<Tile, 2> halves_in_frequency() const {
    return {
        {{frame, frames, band, bands / 2}, {frame, frames, band + bands / 2, bands - bands / 2}}};
  }
};

// A node of the tree that tiles a spectrogram.
struct Tiling {
  enum class Split { kNone, kTime, kFrequency };

  Split split = Split::kNone;
  int level_db = 0;  // of a leaf, against an even spectrum of the envelope's power
};

// A stretch of a layer with one RMS level.
struct Step {
  int cells = 1;
  int level_db = kSilentDb;
};

struct Layer {
  std::vector<Step> steps;
  int window = kWindows - 1;
  int attack_ticks = 1;            // half the time of its quickest rise
  std::vector<Tiling> tiling{{}};  // each node before its two halves

  // decode() derives these from the above.
  Curve envelope{};                     // in amplitude
  std::vector<std::int8_t> spectrum{};  // in dB, frame after frame
};

struct Take {
  int ticks = 1;
  std::array<Layer, kLayers.size()> layers{};
  std::vector<Tone> tones{};  // in order of their starts

  int frames(int window) const { return ticks / hop_ticks(window) + 1; }
};

// What one hit plays.
struct Event {
  int take = 0;
  int start = 0;
  int end = 1;
  int level_db = 0;
  bool plays_alone = true;         // otherwise only within its run
  std::vector<int> substitutes{};  // the events that may take its place in a run
};

// Two times in the first take that sound alike.
struct Join {
  int from = 0;
  int to = 0;
};

// The standard deviations of a hit's draws, at a variation of 1.
struct Spread {
  float length_octaves = 0;
  float warp_octaves = 0;  // of the speed, from moment to moment
  float pitch_octaves = 0;
  float contour_octaves = 0;   // of the pitch, from moment to moment
  float colour_db = 0;         // of each octave
  float interval_octaves = 0;  // between the events of a run
};

struct Model {
  std::vector<Take> takes;
  std::vector<Event> events;
  int typical = 0;             // the event that plays when there is no variation
  bool is_run = false;         // the events follow each other in the first take
  std::optional<Take> room{};  // its last moment is held during a run
  std::vector<Join> joins{};   // in order of `from`
  Spread spread{};
};

// Rounds what it stores. Throws Error for a model that decode() would refuse.
std::string encode(Model model);

// Throws Error, naming `path`.
Model decode(std::string_view bytes, const std::string& path);

}  // namespace thrum::gesture
