// Decaying sinusoids driven by one input, sixteen at a time.
//
// Each mode is a complex one-pole filter, s = (a + ib) s + g x, that is heard as Im(s). This form
// keeps its amplitude when it is retuned, and stays accurate at low frequencies, where a biquad in
// float does not. Holding b Re(s) in place of Re(s) saves one multiplication in four.
#pragma once

#include <array>
#include <complex>
#include <span>

namespace thrum {

struct alignas(64) ModeGroup {
  static constexpr int kSize = 16;
  // drift_real and drift_imag undo the rounding of the pole over this many frames.
  static constexpr int kDriftFrames = 128;
  using Lanes = std::array<float, kSize>;

  // What each mode should be: its pole is exp(-damping + i angle), and g is gain exp(i phase).
  struct Tuning {
    std::array<double, kSize> damping;
    std::array<double, kSize> angle;
    std::array<double, kSize> gain;
    std::array<double, kSize> phase;
  };

  ModeGroup() { b.fill(1); }

  // Keeps each mode's amplitude and phase.
  void tune(const Tuning& tuning);
  // Until the next tune(), each mode loses this further factor in each frame.
  void hasten(float factor);
  // Call once every kDriftFrames. Returns power().
  float correct_drift();
  // The sum of the squared amplitudes.
  float power() const;
  void silence() { scaled_real = imag = Lanes{}; }

  std::complex<float> state(int lane) const { return {scaled_real[lane] / b[lane], imag[lane]}; }
  void add_state(int lane, std::complex<float> s) {
    scaled_real[lane] += s.real() * b[lane];
    imag[lane] += s.imag();
  }

  Lanes scaled_real{};
  Lanes imag{};
  Lanes a{};
  Lanes b_squared{};
  Lanes scaled_gain_real{};
  Lanes gain_imag{};
  Lanes b{};
  Lanes drift_real{};
  Lanes drift_imag{};
  bool has_phase = false;  // whether any gain_imag is not zero
};

// Writes the sum of all groups to `out`, for at most kDriftFrames frames. The first `driven` of
// them take `in`. The samples do not depend on how the frames are cut into calls, on groups that
// are silent, or on whether zeros are passed as input.
void ring_modes(std::span<ModeGroup* const> groups, std::size_t driven, const float* in, float* out,
                int frames);

}  // namespace thrum
