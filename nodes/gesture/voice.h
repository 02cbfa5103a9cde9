// One stretch of a take, played with its own draws.
#pragma once

#include "nodes/gesture/noise_voice.h"
#include "nodes/gesture/tone_voice.h"

namespace thrum::gesture {

// How one performance departs from the recording.
struct Draws {
  Draws() = default;
  // `ticks` is how long it lasts.
  Draws(const Spread& spread, double variation, int ticks, Random& random);

  double speed = 1;
  double pitch = 1;
  float gain = 1;
  Colour colour;
  float scatter_db = 0;
  // The speed, the pitch and the level also wander, by these standard deviations.
  double warp_octaves = 0;
  double contour_octaves = 0;
  float swell_db = 0;
  double wander_ticks = 1;  // from one random value to the next
  std::uint64_t seed = 0;
};

// The node's inputs of these names.
struct Controls {
  float length = 1;
  float pitch = 1;
};

class Voice {
 public:
  struct Start {
    double tick = 0;
    double limit = 0;  // see Playhead
    Draws draws{};
    Controls controls{};
    std::uint64_t noise_seed = 0;
    double fade_seconds = 0;
    double age_ticks = 0;  // where the wandering goes on from
  };

  Voice(const Model& model, double rate) : rate_(rate), noise_(model, rate), tones_(model, rate) {}

  std::size_t bytes() const { return sizeof(Voice) + noise_.bytes() + tones_.bytes(); }
  double tick() const { return tick_; }
  double age_ticks() const { return age_ticks_; }
  const Draws& draws() const { return draws_; }
  bool is_fading_out() const { return fade_step_ < 0; }
  bool is_over() const { return is_fading_out() && fade_ == 0; }

  // `old`, if given, is a voice of the same take that fades out meanwhile.
  void start(const Take& take, const Start& start, const Voice* old = nullptr) noexcept;
  void fade_out(double seconds) noexcept;
  void render(const Take& take, Controls controls, float gain, NoiseFrames& frames,
              Chunk& out) noexcept;

 private:
  double wander(int which) const;
  Playhead playhead(Controls controls) const;

  double rate_;
  NoiseVoice noise_;
  ToneVoice tones_;
  Draws draws_;
  double tick_ = 0;
  double limit_ = 0;
  double age_ticks_ = 0;
  float fade_ = 0;
  float fade_step_ = 0;  // in each chunk
  float gain_ = -1;      // at the last chunk's end; negative before the first
};

}  // namespace thrum::gesture
