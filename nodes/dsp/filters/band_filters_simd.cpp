// Runs the filters that band_filters.cpp designs, one in each SIMD lane.
#include "nodes/dsp/filters/band_filters.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/filters/band_filters_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "nodes/dsp/core/lanes-inl.h"
#include "nodes/dsp/filters/band_filters-inl.h"

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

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
    const std::size_t moves = gains.size() > 1 ? ~std::size_t{0} : 0;
    filter_bands(group, state, lane, in, [&](std::size_t frame, hn::Vec<BandTag> sound) HWY_ATTR {
      const auto before = add ? hn::Load(d, &out[frame][lane]) : hn::Zero(d);
      hn::Store(hn::MulAdd(sound, hn::Load(d, &gains[frame & moves][lane]), before), d,
                &out[frame][lane]);
    });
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
  sum_each(d, static_cast<int>(out.size()), out.data(), [&](int frame) HWY_ATTR {
    auto sum = hn::Load(d, rows[frame].data());
    for (int lane = hn::Lanes(d); lane < BandGroup::kLanes; lane += hn::Lanes(d)) {
      sum += hn::Load(d, &rows[frame][lane]);
    }
    return sum;
  });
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
