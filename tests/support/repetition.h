// Repetition as an ear would catch it, which detuning or new phases do not hide.
#pragma once

#include <span>

namespace thrum::test {

// How well the band levels of the sound's last seconds are found earlier in it: the median, over
// its last eight seconds, of each one's best correlation. Noise that never repeats gives about
// 0.25.
double repetition(std::span<const float> x, double rate);

}  // namespace thrum::test
