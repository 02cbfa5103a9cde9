// First-order shelves and lowpass filters.
//
// The shelves are those of Valimaki and Reiss, "All About Audio Equalization: Solutions and
// Frontiers". Their bilinear transform squeezes the top octave, by an amount that depends on the
// sample rate; these designs instead keep the analogue magnitude to within 0.5 dB up to 0.45 of
// the rate. For a frequency far below Nyquist the two are the same filter.
#pragma once

#include <complex>

namespace thrum {

// A one-pole lowpass mixed with its input. Any path between two designs is stable.
struct FirstOrder {
  float pole = 0.5F;  // the trapezoidal integrator's g / (1 + g)
  float direct = 1;
  float low = 0;

  // `state` starts at zero.
  float process(float x, float& state) const {
    const float lowpassed = state + (x - state) * pole;
    // In this order, the next state waits for only two operations.
    state = (state + 2 * pole * x) - 2 * pole * state;
    return direct * x + low * lowpassed;
  }

  std::complex<double> response(double freq_hz, double rate) const;
};

// At `freq_hz` a shelf has half of its gain in decibels. `gain` is a factor above zero.
FirstOrder low_shelf(double freq_hz, double gain, double rate);
FirstOrder high_shelf(double freq_hz, double gain, double rate);

// 3 dB down at `freq_hz`, which may be past Nyquist or infinite.
FirstOrder one_pole_lowpass(double freq_hz, double rate);

// The loss of one trip of `trip_seconds` round a loop whose lows fall 60 dB in `decay_seconds`.
// At 5 kHz they fall 1 + 4 * damping times as fast. The gain is below 1 at every frequency.
FirstOrder loop_loss(double trip_seconds, double decay_seconds, double damping, double rate);

}  // namespace thrum
