// Plays the tones of a take, by additive synthesis.
#pragma once

#include <vector>

#include "nodes/gesture/model.h"
#include "nodes/gesture/playhead.h"

namespace thrum::gesture {

class ToneVoice {
 public:
  // With room for any take of the model.
  ToneVoice(const Model& model, double rate);

  std::size_t bytes() const {
    return sounding_.size() * sizeof(Sounding) + harmonics_.size() * sizeof(HarmonicState);
  }

  // Each harmonic's level is the colour's, and differs from that by about `scatter_db`.
  void start(const Take& take, const Playhead& head, const Colour& colour, float scatter_db,
             std::uint64_t seed) noexcept;
  // After start(), for a crossfade from `old` within one take: tones that are near one of its own
  // start from that one's frequency and phase, so that the two do not cancel.
  void follow(const ToneVoice& old, const Take& take) noexcept;
  void render(const Take& take, const Playhead& head, Chunk& out) noexcept;

 private:
  struct Sounding {
    int tone = 0;
    int first_harmonic = 0;  // in harmonics_
    int cursor = 0;
    std::uint32_t phase = 0;
    double freq_hz = 0;
    double bend_octaves = 0;  // dies away
  };

  struct HarmonicState {
    int cursor = 0;
    float offset_db = 0;
    float amplitude = 0;
  };

  void admit(const Take& take, const Playhead& head) noexcept;

  double rate_;
  Colour colour_;
  float scatter_db_ = 0;
  std::uint64_t seed_ = 0;
  int next_tone_ = 0;
  int next_harmonic_ = 0;
  int count_ = 0;  // of sounding_
  std::vector<Sounding> sounding_;
  std::vector<HarmonicState> harmonics_;
};

}  // namespace thrum::gesture
