// State-variable filters, many at once in SIMD lanes.
//
// The structure is the trapezoidal one, which stays
// stable however its coefficients move. The usual bilinear design would squeeze the response
// towards Nyquist and so sound different at each rate; svf.cpp designs for the analogue magnitude.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "nodes/dsp/core/masked_signal.h"

namespace thrum {

enum class SvfMode { kLowpass, kHighpass, kBandpass, kNotch, kAllpass, kPeak };

// Coefficients glide to the parameters as they stand at each multiple of this on the sample clock.
inline constexpr int kSvfGridFrames = 16;
inline constexpr int kSvfMaxFrames = 128;

inline constexpr double kSvfMinHz = 0.1;
inline constexpr double kSvfMaxHz = 96000;

struct alignas(64) SvfState {
  std::array<float, 2> memory{};
  std::array<float, 6> targets{};  // the coefficients at the end of the glide
  std::array<float, 6> slopes{};
  float started = 0;
  float unused = 0;

  bool empty() const { return memory[0] == 0 && memory[1] == 0; }
  bool gliding() const {
    return std::ranges::any_of(slopes, [](float slope) { return slope != 0; });
  }
};

struct SvfLane {
  SvfState* state;
  SvfMode mode;
  MaskedSignal in;
  MaskedSignal freq_hz;
  MaskedSignal q;
  MaskedSignal gain;  // of a peak
  float* out;
  // The frequency is freq_hz * freq_slope + freq_offset_hz, within kSvfMinHz and kSvfMaxHz.
  float freq_slope = 1;
  float freq_offset_hz = 0;
};

// `clock` is that of the first frame.
void run_svfs(std::span<const SvfLane> lanes, double rate, std::int64_t clock, int frames) noexcept;

}  // namespace thrum
