// Filters that turn white noise pink or brown, with the same spectrum at every rate.
#pragma once

#include <array>

namespace thrum {

class Tilt {
 public:
  static constexpr int kMaxSections = 8;
  using Memory = std::array<float, kMaxSections>;

  // Both have a gain of `gain_at_1khz` there, and are flat below the audible band.
  static Tilt pink(double rate, double gain_at_1khz);   // falls 3 dB an octave
  static Tilt brown(double rate, double gain_at_1khz);  // falls 6 dB an octave

  void run(Memory& memory, float* samples, int frames) const noexcept;

 private:
  using Roots = std::array<double, kMaxSections>;

  Tilt(int sections, const Roots& poles, const Roots& zeros, double rate, double gain_at_1khz);

  // The sections run side by side, as partial fractions. A spare one has a weight of zero.
  std::array<float, kMaxSections> poles_{};
  std::array<float, kMaxSections> weights_{};
  float direct_ = 1;
};

}  // namespace thrum
