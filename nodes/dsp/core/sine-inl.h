// A SIMD sine. Include after hwy/highway.h; it is compiled once for each target.
#if defined(THRUM_SINE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef THRUM_SINE_INL_H
#undef THRUM_SINE_INL_H
#else
#define THRUM_SINE_INL_H
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {

// sin(pi x) for |x| <= 1/2, by an odd polynomial fitted to a relative error of 1e-8.
template <class D, class V>
HWY_INLINE V sine_of_half_turns(D d, V x) {
  namespace hn = hwy::HWY_NAMESPACE;
  const V x2 = hn::Mul(x, x);
  V sum = hn::MulAdd(x2, hn::Set(d, 0.0775564411F), hn::Set(d, -0.598240096F));
  sum = hn::MulAdd(x2, sum, hn::Set(d, 2.55006939F));
  sum = hn::MulAdd(x2, sum, hn::Set(d, -5.16770966F));
  sum = hn::MulAdd(x2, sum, hn::Set(d, 3.14159264F));
  return hn::Mul(x, sum);
}

}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
