// Plays the noise of a take. Each layer is a carrier, made by overlap-add from its spectrum with
// random phases, times its envelope. The envelope comes last, so no window smears an attack.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "base/random.h"
#include "nodes/dsp/core/fft.h"
#include "nodes/gesture/model.h"
#include "nodes/gesture/playhead.h"

namespace thrum::gesture {

// The transforms and scratch space that the voices of one node share.
class NoiseFrames {
 public:
  explicit NoiseFrames(double rate);

  double rate() const { return rate_; }
  std::span<const float> window(int index) const { return windows_[index]; }

  // Noise under the window, with these mean squares in equal bands between two frequencies. Valid
  // until the next call.
  std::span<float> make(int window, std::span<const float> powers, double low_hz, double high_hz,
                        Random& random) noexcept;

 private:
  double rate_;
  std::vector<RealFft> ffts_;
  std::vector<std::vector<float>> windows_;
  std::array<std::complex<float>, 256> phasors_;
  std::vector<std::complex<float>> spectrum_;  // zero between calls
  std::vector<float> frame_;
};

class NoiseVoice {
 public:
  // With room for any take of the model.
  NoiseVoice(const Model& model, double rate);

  std::size_t bytes() const { return samples_.size() * sizeof(float); }

  void start(const Colour& colour, std::uint64_t seed) noexcept;
  void render(const Take& take, const Playhead& head, NoiseFrames& frames, Chunk& out) noexcept;

 private:
  struct Carrier {
    int offset = 0;   // in samples_, of the hop that is playing and then the tail of its frame
    int played = -1;  // of that hop; negative before the first
    int cursor = 0;   // in the envelope
    std::array<float, kMaxBands> band_gains{};  // on power
  };

  void add_frame(const Take& take, int index, const Playhead& head, int first_frame,
                 NoiseFrames& frames) noexcept;

  std::array<Carrier, kLayers.size()> carriers_{};
  std::vector<float> samples_;
  Random random_;
};

}  // namespace thrum::gesture
