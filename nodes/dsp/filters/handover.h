// Passes a sounding input from one filter to the next without a click. The old filter goes on
// hearing the last sample, fading out, and the new one hears the input less that; so neither meets
// a step, and after silence nothing is passed at all.
#pragma once

namespace thrum {

inline int handover_frames(double rate) { return static_cast<int>(0.002 * rate); }

// Falls smoothly from 1, just before frame 0, to 0 at `frames`.
inline float handover_weight(int frame, int frames) {
  const float left = static_cast<float>(frames - frame) / static_cast<float>(frames + 1);
  return left * left * (3 - 2 * left);
}

}  // namespace thrum
