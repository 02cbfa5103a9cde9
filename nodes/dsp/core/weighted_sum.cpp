#include "nodes/dsp/core/weighted_sum.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/core/weighted_sum.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Works from `at` in steps of kVectors vectors, and returns where it had to stop.
template <int kVectors, class D>
HWY_INLINE std::size_t sum_from(D d, std::size_t at, const float* base,
                                std::span<const WeightedRun> runs, std::span<float> out) {
  const std::size_t lanes = hn::Lanes(d);
  for (; at + kVectors * lanes <= out.size(); at += kVectors * lanes) {
    hn::Vec<D> sums[kVectors];
#pragma GCC unroll 8
    for (int v = 0; v < kVectors; ++v) {
      sums[v] = base != nullptr ? hn::LoadU(d, base + at + v * lanes) : hn::Zero(d);
    }
    for (const WeightedRun& run : runs) {
      const auto gain = hn::Set(d, run.gain);
#pragma GCC unroll 8
      for (int v = 0; v < kVectors; ++v) {
        sums[v] = hn::MulAdd(hn::LoadU(d, run.samples + at + v * lanes), gain, sums[v]);
      }
    }
#pragma GCC unroll 8
    for (int v = 0; v < kVectors; ++v) hn::StoreU(sums[v], d, out.data() + at + v * lanes);
  }
  return at;
}

// What is left over after the whole vectors is covered by one more, which overlaps them.
template <class D>
HWY_INLINE bool sum_all(D d, std::size_t at, const float* base, std::span<const WeightedRun> runs,
                        std::span<float> out) {
  if (out.size() < hn::Lanes(d)) return false;
  if (sum_from<1>(d, at, base, runs, out) < out.size()) {
    sum_from<1>(d, out.size() - hn::Lanes(d), base, runs, out);
  }
  return true;
}

void weighted_sum_kernel(const float* base, std::span<const WeightedRun> runs,
                         std::span<float> out) {
  const hn::CappedTag<float, 16> wide;
  std::size_t at = sum_from<8>(wide, 0, base, runs, out);
  at = sum_from<2>(wide, at, base, runs, out);
  if (sum_all(wide, at, base, runs, out)) return;
  if (sum_all(hn::CappedTag<float, 4>(), 0, base, runs, out)) return;
  sum_all(hn::CappedTag<float, 1>(), 0, base, runs, out);
}

}  // namespace
}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {

HWY_EXPORT(weighted_sum_kernel);

void weighted_sum(const float* base, std::span<const WeightedRun> runs,
                  std::span<float> out) noexcept {
  HWY_DYNAMIC_DISPATCH(weighted_sum_kernel)(base, runs, out);
}

}  // namespace thrum
#endif
