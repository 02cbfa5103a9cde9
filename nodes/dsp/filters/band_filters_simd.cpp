// Runs the filters that band_filters.cpp designs, one in each SIMD lane.
#include "nodes/dsp/filters/band_filters.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/filters/band_filters_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "nodes/dsp/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using BandTag = hn::CappedTag<float, BandGroup::kLanes>;

void run_bands(const BandGroup& group, BandGroup::State& state, std::span<const float> in,
               std::span<const BandGroup::Row> gains, BandGroup::Row* out, bool add) {
  const BandTag d;
  for (int lane = 0; lane < BandGroup::kLanes; lane += hn::Lanes(d)) {
    if (lane >= group.lanes && add) return;
    if (lane >= group.lanes) {
      for (std::size_t frame = 0; frame < in.size(); ++frame)
        hn::Store(hn::Zero(d), d, &out[frame][lane]);
      continue;
    }
    hn::Vec<BandTag> low[BandGroup::kPoles];
    hn::Vec<BandTag> band[BandGroup::kPoles];
#pragma GCC unroll 5
    for (int i = 0; i < BandGroup::kPoles; ++i) {
      low[i] = hn::Load(d, &state[i].low[lane]);
      band[i] = hn::Load(d, &state[i].band[lane]);
    }
    auto gain = hn::Load(d, &gains[0][lane]);
    for (std::size_t frame = 0; frame < in.size(); ++frame) {
      const auto x = hn::Set(d, in[frame]);
      auto from_low = x * hn::Load(d, &group.direct[lane]);
      auto from_band = hn::Zero(d);
#pragma GCC unroll 5
      for (int i = 0; i < BandGroup::kPoles; ++i) {
        from_low = hn::MulAdd(low[i], hn::Load(d, &group.weight[i].low[lane]), from_low);
        from_band = hn::MulAdd(band[i], hn::Load(d, &group.weight[i].band[lane]), from_band);
        const auto change = hn::MulAdd(band[i], hn::Load(d, &group.step[i].band[lane]), x - low[i]);
        low[i] = hn::MulAdd(band[i], hn::Load(d, &group.step[i].low[lane]), low[i]);
        band[i] += change;
      }
      if (gains.size() > 1) gain = hn::Load(d, &gains[frame][lane]);
      const auto before = add ? hn::Load(d, &out[frame][lane]) : hn::Zero(d);
      hn::Store(hn::MulAdd(from_low + from_band, gain, before), d, &out[frame][lane]);
    }
#pragma GCC unroll 5
    for (int i = 0; i < BandGroup::kPoles; ++i) {
      hn::Store(low[i], d, &state[i].low[lane]);
      hn::Store(band[i], d, &state[i].band[lane]);
    }
  }
}

void gather_rows(const std::array<MaskedSignal, BandGroup::kLanes>& lanes, int frames,
                 BandGroup::Row* rows) {
  const BandTag d;
  for (int at = 0; at < frames; at += hn::Lanes(d)) {
    for (int first = 0; first < BandGroup::kLanes; first += hn::Lanes(d)) {
      transpose(
          d,
          [&](int lane) HWY_ATTR {
            const MaskedSignal signal = lanes[first + lane];
            return hn::Load(d, signal.data + (at & signal.mask));
          },
          [&](int frame, hn::Vec<BandTag> row)
              HWY_ATTR { hn::Store(row, d, &rows[at + frame][first]); });
    }
  }
}

void sum_rows(const BandGroup::Row* rows, std::span<float> out) {
  const BandTag d;
  for (std::size_t frame = 0; frame < out.size(); ++frame) {
    auto sum = hn::Zero(d);
    for (int lane = 0; lane < BandGroup::kLanes; lane += hn::Lanes(d)) {
      sum += hn::Load(d, &rows[frame][lane]);
    }
    out[frame] = hn::GetLane(hn::SumOfLanes(d, sum));
  }
}

}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {

HWY_EXPORT(run_bands);
HWY_EXPORT(gather_rows);
HWY_EXPORT(sum_rows);

void run_band_filters(const BandGroup& group, BandGroup::State& state, std::span<const float> in,
                      std::span<const BandGroup::Row> gains, BandGroup::Row* out,
                      bool add) noexcept {
  HWY_DYNAMIC_DISPATCH(run_bands)(group, state, in, gains, out, add);
}

void gather_band_rows(const std::array<MaskedSignal, BandGroup::kLanes>& lanes, int frames,
                      BandGroup::Row* rows) noexcept {
  HWY_DYNAMIC_DISPATCH(gather_rows)(lanes, frames, rows);
}

void sum_band_rows(const BandGroup::Row* rows, std::span<float> out) noexcept {
  HWY_DYNAMIC_DISPATCH(sum_rows)(rows, out);
}

}  // namespace thrum
#endif
