// Finds splice points: pairs of places in a sound between which playback can jump unheard.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "base/random.h"

namespace thrum {

// The power in a few broad bands, during one cell of a sound.
using BandPowers = std::array<float, 12>;

// The broad band that a frequency falls in.
int broad_band_of(double hz);

// Cell i is the `window` frames from i * hop. There is one for each window that fits.
std::vector<BandPowers> band_powers(std::span<const float> samples, double rate, int window,
                                    int hop);

// How long ago each cell of a sound was played. Preferring the stale ones gives every part of the
// sound an equal share of the time, which keeps its statistics.
class PlayHistory {
 public:
  explicit PlayHistory(int cells) : played_at_(cells) {}

  int cells() const { return static_cast<int>(played_at_.size()); }
  void clear() noexcept;
  void play(int cell) noexcept { played_at_[cell] = ++clock_ + cells(); }
  // In plays of the whole sound, up to 2. It starts at 1.
  float staleness(int cell) const noexcept;
  // Does nothing unless the lengths agree.
  void copy(const PlayHistory& other) noexcept;

 private:
  std::vector<std::int64_t> played_at_;
  std::int64_t clock_ = 0;
};

class JoinMap {
 public:
  struct Choice {
    int first;  // the cells from this one and below `limit` may be drawn
    int limit;
    int run;        // how many will follow; negative if they run backwards
    bool may_stay;  // whether to return `from` itself when no cell is similar
  };

  // A cell is known by its own levels and by those of the `context` cells on either side.
  JoinMap(std::span<const BandPowers> cells, int context);

  int cells() const { return static_cast<int>(features_.size()); }

  // The mean squared difference of levels, in dB.
  float distance(int a, int b) const noexcept;
  // The mean squared excess, in dB, of a cell's levels over those of its context.
  float transience(int cell) const noexcept { return transience_[cell]; }

  // Draws a cell to play in place of `from`: a similar one, followed by cells not played lately.
  int draw(int from, const Choice& choice, const PlayHistory& history,
           Random& random) const noexcept;

 private:
  using Features = std::array<float, 24>;

  std::vector<Features> features_;
  std::vector<float> transience_;
  float good_distance_ = 0;  // the usual distance of a good match
};

}  // namespace thrum
