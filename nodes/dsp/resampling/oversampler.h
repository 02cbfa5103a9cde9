// Four-times oversampling with little delay, by two half-band stages of paired allpass filters
// (Valenzuela and Constantinides, "Digital signal processing schemes for efficient interpolation
// and decimation"). It is flat to 0.46 of the rate, and about 100 dB down from 0.54.
#pragma once

#include <array>
#include <span>

namespace thrum {

class Oversampler {
 public:
  static constexpr int kFactor = 4;
  static constexpr int kMaxFrames = 128;

  struct Design {
    std::array<float, 8> steep;
    std::array<float, 4> gentle;
  };
  static Design design();

  // The other side has kFactor times as many samples.
  void up(const Design& design, std::span<const float> in, float* out) noexcept;
  void down(const Design& design, const float* in, std::span<float> out) noexcept;

 private:
  // Two chains of first-order allpass filters take turns at a stage's coefficients. These are
  // their last inputs, and then their last outputs.
  template <std::size_t kCount>
  using Memory = std::array<float, kCount + 2>;

  Memory<8> steep_up_{};
  Memory<4> gentle_up_{};
  Memory<4> gentle_down_{};
  Memory<8> steep_down_{};
};

}  // namespace thrum
