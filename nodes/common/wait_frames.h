// The rounding of a trigger_delay's time, for nodes that compensate for it.
#pragma once

#include <cmath>

namespace thrum {

// Rounds up. The margin keeps a float that stands for a whole frame from passing on to the next.
inline int wait_frames(float seconds, double rate) {
  return std::ceil(seconds * rate * (1 - 1e-6));
}

}  // namespace thrum
