#include "nodes/dsp/core/mix.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/core/mix.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void add_run(const float* samples, float gain, std::span<float> sum) {
  const hn::ScalableTag<float> d;
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= sum.size(); i += hn::Lanes(d)) {
    hn::StoreU(hn::LoadU(d, &sum[i]) + hn::LoadU(d, samples + i) * hn::Set(d, gain), d, &sum[i]);
  }
  for (; i < sum.size(); ++i) sum[i] += samples[i] * gain;
}

}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {

HWY_EXPORT(add_run);

void add_scaled(const float* samples, float gain, std::span<float> sum) noexcept {
  HWY_DYNAMIC_DISPATCH(add_run)(samples, gain, sum);
}

}  // namespace thrum
#endif
