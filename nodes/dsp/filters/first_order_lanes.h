// First-order filters, many at once in SIMD lanes.
#pragma once

#include <span>

#include "nodes/dsp/filters/first_order.h"

namespace thrum {

struct FirstOrderLane {
  FirstOrder filter;
  float* state;
  float* samples;  // filtered in place; aligned to 64 bytes and padded to 16 samples
};

void run_first_orders(std::span<const FirstOrderLane> lanes, int frames) noexcept;

}  // namespace thrum
