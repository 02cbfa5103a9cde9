// What the filters that are drawn anew at each trigger share.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "graph/node/node_type.h"

namespace thrum {

inline Param draw_param() {
  return Param::signal("draw", Unit::kNone, 0, {},
                       "If given, its value at the trigger decides the filter. Wire one `random` "
                       "to the nodes of all channels, and they draw alike.");
}

// The stream for one trigger's draws. `draw` is null when the patch does not give it.
inline Random stream_for(const Signal* draw, int frame, Random& own) {
  if (draw == nullptr) return Random(own.bits());
  return Random(derive_seed(0, std::bit_cast<std::uint32_t>((*draw)[frame] + 0.0F)));
}

// A depth in decibels means the same with either sign: the factors 10 and 0.1 are both a fall of
// 20 dB.
inline double as_attenuation(double factor) { return std::min(factor, 1 / factor); }

// Whether the trigger fires after the block's first frame.
inline bool fires_within(const Signal& trigger, Block block) {
  if (trigger.silent()) return false;
  for (int frame = 1; frame < block.frames; ++frame) {
    if (trigger[frame] != 0) return true;
  }
  return false;
}

}  // namespace thrum
