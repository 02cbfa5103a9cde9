#include "nodes/dsp/filters/first_order_lanes.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/filters/first_order_lanes.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "nodes/dsp/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Spare lanes repeat the last filter, and so store the same values to the same places.
template <class D>
HWY_INLINE void run_group(D d, std::span<const FirstOrderLane> lanes, int frames) {
  using V = hn::Vec<D>;
  constexpr int kLanes = hn::MaxLanes(D());
  float* samples[kLanes];
  HWY_ALIGN float rows[4][kLanes];
  for (int i = 0; i < kLanes; ++i) {
    const FirstOrderLane& lane = lanes[std::min<std::size_t>(i, lanes.size() - 1)];
    const auto [pole, direct, low] = lane.filter;
    samples[i] = lane.samples;
    rows[0][i] = *lane.state;
    rows[1][i] = 2 * pole;
    rows[2][i] = direct + low * pole;
    rows[3][i] = low - low * pole;
  }
  V state = hn::Load(d, rows[0]);
  const V step = hn::Load(d, rows[1]);
  const V from_input = hn::Load(d, rows[2]);
  const V from_state = hn::Load(d, rows[3]);

  for (int at = 0; at < frames; at += kLanes) {
    V square[kLanes];
    transpose(
        d, [&](int lane) HWY_ATTR { return hn::Load(d, samples[lane] + at); },
        [&](int frame, V x) HWY_ATTR {
          square[frame] = hn::MulAdd(from_state, state, from_input * x);
          if (at + frame < frames) state = hn::MulAdd(step, x - state, state);
        });
    transpose(
        d, [&](int frame) HWY_ATTR { return square[frame]; },
        [&](int lane, V y) HWY_ATTR { hn::Store(y, d, samples[lane] + at); });
  }
  hn::Store(state, d, rows[0]);
  for (std::size_t i = 0; i < lanes.size(); ++i) *lanes[i].state = rows[0][i];
}

void first_order_kernel(std::span<const FirstOrderLane> lanes, int frames) {
  const hn::CappedTag<float, 16> wide;
  const hn::CappedTag<float, 4> narrow;  // cheaper to transpose, for the last few
  while (lanes.size() > hn::Lanes(narrow)) {
    const std::size_t count = std::min(lanes.size(), hn::Lanes(wide));
    run_group(wide, lanes.first(count), frames);
    lanes = lanes.subspan(count);
  }
  if (!lanes.empty()) run_group(narrow, lanes, frames);
}

}  // namespace
}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {

HWY_EXPORT(first_order_kernel);

void run_first_orders(std::span<const FirstOrderLane> lanes, int frames) noexcept {
  HWY_DYNAMIC_DISPATCH(first_order_kernel)(lanes, frames);
}

}  // namespace thrum
#endif
