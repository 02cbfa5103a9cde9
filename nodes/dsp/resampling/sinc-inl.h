// One reading of a SincKernel. Include after hwy/highway.h; it is compiled once for each target.
#if defined(THRUM_SINC_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef THRUM_SINC_INL_H
#undef THRUM_SINC_INL_H
#else
#define THRUM_SINC_INL_H
#endif

#include <hwy/highway.h>

#include "nodes/dsp/resampling/sinc.h"

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {

// The lanes add up to the value `fraction` of the way on from window[taps / 2 - 1].
template <class D>
HWY_INLINE auto sinc_terms(D d, const float* table, int taps, const float* window,
                           std::uint32_t fraction) {
  namespace hn = hwy::HWY_NAMESPACE;
  constexpr int kFineBits = kPositionBits - SincKernel::kPhaseBits;
  const float* weights = table + static_cast<std::size_t>(fraction >> kFineBits) * taps;
  auto before = hn::Zero(d);
  auto after = hn::Zero(d);
  for (int tap = 0; tap < taps; tap += hn::Lanes(d)) {
    const auto x = hn::LoadU(d, window + tap);
    before = hn::MulAdd(x, hn::Load(d, weights + tap), before);
    after = hn::MulAdd(x, hn::Load(d, weights + taps + tap), after);
  }
  const float fine = static_cast<int>(fraction % (1 << kFineBits)) * (1.0F / (1 << kFineBits));
  return hn::MulAdd(hn::Sub(after, before), hn::Set(d, fine), before);
}

}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
