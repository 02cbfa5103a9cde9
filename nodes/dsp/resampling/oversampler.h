// Four-times oversampling with little delay, by two half-band stages of paired allpass filters
// (Valenzuela and Constantinides, "Digital signal processing schemes for efficient interpolation
// and decimation"). It is flat to 0.46 of the rate, and about 100 dB down from 0.54.
#pragma once

#include <array>

namespace thrum {

class Oversampler {
 public:
  static constexpr int kFactor = 4;
  using Frame = std::array<float, kFactor>;

  struct Design {
    std::array<float, 8> steep;
    std::array<float, 4> gentle;
  };
  static Design design();

  Frame up(const Design& design, float x) {
    const Pair twice = steep_up_.process(design.steep, {x, x});
    const Pair early = gentle_up_.process(design.gentle, {twice[0], twice[0]});
    const Pair late = gentle_up_.process(design.gentle, {twice[1], twice[1]});
    return {early[0], early[1], late[0], late[1]};
  }

  float down(const Design& design, const Frame& frame) {
    const float early = mean(gentle_down_.process(design.gentle, {frame[1], frame[0]}));
    const float late = mean(gentle_down_.process(design.gentle, {frame[3], frame[2]}));
    return mean(steep_down_.process(design.steep, {late, early}));
  }

 private:
  using Pair = std::array<float, 2>;

  // Two chains of first-order allpass filters, which take turns at the coefficients.
  template <std::size_t kCount>
  struct Branches {
    Pair process(const std::array<float, kCount>& coefficients, Pair x) {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < kCount; ++i) {
        const float y = coefficients[i] * x[i % 2] + memory[i];
        memory[i] = x[i % 2] - coefficients[i] * y;
        x[i % 2] = y;
      }
      return x;
    }

    std::array<float, kCount> memory{};
  };

  static float mean(Pair pair) { return 0.5F * (pair[0] + pair[1]); }

  Branches<8> steep_up_;
  Branches<4> gentle_up_;
  Branches<4> gentle_down_;
  Branches<8> steep_down_;
};

}  // namespace thrum
