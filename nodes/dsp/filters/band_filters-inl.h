// One vector of a BandGroup's filters, in registers. Include after hwy/highway.h; it is compiled
// once for each target.
#if defined(THRUM_BAND_FILTERS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef THRUM_BAND_FILTERS_INL_H
#undef THRUM_BAND_FILTERS_INL_H
#else
#define THRUM_BAND_FILTERS_INL_H
#endif

#include <hwy/highway.h>

#include "nodes/dsp/filters/band_filters.h"

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {

using BandTag = hwy::HWY_NAMESPACE::CappedTag<float, BandGroup::kLanes>;

// Filters `in` in the lanes from `lane`, and calls use(frame, their outputs) for each sample.
template <class Use>
HWY_INLINE void filter_bands(const BandGroup& group, BandGroup::State& state, int lane,
                             std::span<const float> in, Use use) {
  namespace hn = hwy::HWY_NAMESPACE;
  const BandTag d;
  const auto load = [&](const BandGroup::Row& row) HWY_ATTR { return hn::Load(d, &row[lane]); };
  hn::Vec<BandTag> low[BandGroup::kPoles];
  hn::Vec<BandTag> band[BandGroup::kPoles];
#pragma GCC unroll 5
  for (int i = 0; i < BandGroup::kPoles; ++i) {
    low[i] = load(state[i].low);
    band[i] = load(state[i].band);
  }
  // Copies, which `use` cannot be changing, and which can therefore stay in registers.
  const auto direct = load(group.direct);
  hn::Vec<BandTag> c[BandGroup::kPoles][4];
#pragma GCC unroll 5
  for (int i = 0; i < BandGroup::kPoles; ++i) {
    c[i][0] = load(group.weight[i].low);
    c[i][1] = load(group.weight[i].band);
    c[i][2] = load(group.step[i].low);
    c[i][3] = load(group.step[i].band);
  }
  for (std::size_t frame = 0; frame < in.size(); ++frame) {
    const auto x = hn::Set(d, in[frame]);
    auto sum = x * direct;
#pragma GCC unroll 5
    for (int i = 0; i < BandGroup::kPoles; ++i) {
      sum = hn::MulAdd(band[i], c[i][1], hn::MulAdd(low[i], c[i][0], sum));
      const auto change = hn::MulAdd(band[i], c[i][3], x - low[i]);
      low[i] = hn::MulAdd(band[i], c[i][2], low[i]);
      band[i] += change;
    }
    use(frame, sum);
  }
#pragma GCC unroll 5
  for (int i = 0; i < BandGroup::kPoles; ++i) {
    hn::Store(low[i], d, &state[i].low[lane]);
    hn::Store(band[i], d, &state[i].band[lane]);
  }
}

}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
