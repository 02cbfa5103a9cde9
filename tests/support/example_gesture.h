// A gesture model whose every number is known.
#pragma once

#include "nodes/gesture/model.h"

namespace thrum::test {

// A run of three events at 0, 0.2 and 0.4 s, each 0.15 s long, over a room. Each is even noise from
// 3.2 to 6.4 kHz with an RMS of -20 dB, and a 500 Hz tone whose first and third harmonics have
// amplitudes of -12 and -18 dB. Its joins are a whole event apart.
gesture::Model example_gesture();

}  // namespace thrum::test
