#include "nodes/dsp/core/mix.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/core/mix.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "nodes/dsp/core/vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void add_run(const float* samples, float gain, std::span<float> sum) {
  for_each_vector(sum.size(), [&](auto d, std::size_t i) HWY_ATTR {
    hn::StoreU(hn::LoadU(d, &sum[i]) + hn::LoadU(d, samples + i) * hn::Set(d, gain), d, &sum[i]);
  });
}

void product_run(const float* a, const float* b, const float* base, std::span<float> out) {
  for_each_vector(out.size(), [&](auto d, std::size_t i) HWY_ATTR {
    const auto start = base != nullptr ? hn::LoadU(d, base + i) : hn::Zero(d);
    hn::StoreU(hn::MulAdd(hn::LoadU(d, a + i), hn::LoadU(d, b + i), start), d, &out[i]);
  });
}

}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {

HWY_EXPORT(add_run);
HWY_EXPORT(product_run);

void add_scaled(const float* samples, float gain, std::span<float> sum) noexcept {
  HWY_DYNAMIC_DISPATCH(add_run)(samples, gain, sum);
}

void multiply_runs(const float* a, const float* b, const float* base,
                   std::span<float> out) noexcept {
  HWY_DYNAMIC_DISPATCH(product_run)(a, b, base, out);
}

}  // namespace thrum
#endif
