#include "nodes/dsp/filters/convolution_simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/filters/convolution_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void direct_sum(std::span<const float> taps, const float* in, int frames, float* out) {
  const hn::CappedTag<float, 16> d;
  const int lanes = hn::Lanes(d);
  // Four independent sums hide the latency of the multiplier.
  for (int frame = 0; frame < frames; frame += 4 * lanes) {
    auto first = hn::Zero(d);
    auto second = first;
    auto third = first;
    auto fourth = first;
    const float* x = in + frame;
    for (const float tap : taps) {
      const auto weight = hn::Set(d, tap);
      first = hn::MulAdd(weight, hn::LoadU(d, x), first);
      second = hn::MulAdd(weight, hn::LoadU(d, x + lanes), second);
      third = hn::MulAdd(weight, hn::LoadU(d, x + 2 * lanes), third);
      fourth = hn::MulAdd(weight, hn::LoadU(d, x + 3 * lanes), fourth);
      --x;
    }
    hn::StoreU(first, d, out + frame);
    hn::StoreU(second, d, out + frame + lanes);
    hn::StoreU(third, d, out + frame + 2 * lanes);
    hn::StoreU(fourth, d, out + frame + 3 * lanes);
  }
}

void complex_product(const float* a, const float* b, std::span<float> sum) {
  const hn::CappedTag<float, 16> d;
  const std::size_t half = sum.size() / 2;
  for (std::size_t i = 0; i < half; i += hn::Lanes(d)) {
    const auto a_re = hn::LoadU(d, a + i);
    const auto a_im = hn::LoadU(d, a + half + i);
    const auto b_re = hn::LoadU(d, b + i);
    const auto b_im = hn::LoadU(d, b + half + i);
    const auto re = hn::MulAdd(a_re, b_re, hn::LoadU(d, &sum[i]));
    const auto im = hn::MulAdd(a_re, b_im, hn::LoadU(d, &sum[half + i]));
    hn::StoreU(hn::NegMulAdd(a_im, b_im, re), d, &sum[i]);
    hn::StoreU(hn::MulAdd(a_im, b_re, im), d, &sum[half + i]);
  }
}

}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {

HWY_EXPORT(direct_sum);
HWY_EXPORT(complex_product);

void convolve_directly(std::span<const float> taps, const float* in, int frames,
                       float* out) noexcept {
  HWY_DYNAMIC_DISPATCH(direct_sum)(taps, in, frames, out);
}

void add_product(const float* a, const float* b, std::span<float> sum) noexcept {
  HWY_DYNAMIC_DISPATCH(complex_product)(a, b, sum);
}

}  // namespace thrum
#endif
