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

void add_windowed_run(const float* samples, const float* window, std::span<float> sum) {
  const hn::ScalableTag<float> d;
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= sum.size(); i += hn::Lanes(d)) {
    hn::StoreU(hn::LoadU(d, &sum[i]) + hn::LoadU(d, samples + i) * hn::LoadU(d, window + i), d,
               &sum[i]);
  }
  for (; i < sum.size(); ++i) sum[i] += samples[i] * window[i];
}

}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {

HWY_EXPORT(add_run);
HWY_EXPORT(add_windowed_run);

void add_scaled(const float* samples, float gain, std::span<float> sum) noexcept {
  HWY_DYNAMIC_DISPATCH(add_run)(samples, gain, sum);
}

void add_windowed(const float* samples, const float* window, std::span<float> sum) noexcept {
  HWY_DYNAMIC_DISPATCH(add_windowed_run)(samples, window, sum);
}

}  // namespace thrum
#endif
