// A loop over a run of floats of any length. Include after hwy/highway.h; it is compiled once for
// each target.
#if defined(THRUM_VECTORS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef THRUM_VECTORS_INL_H
#undef THRUM_VECTORS_INL_H
#else
#define THRUM_VECTORS_INL_H
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {

// Calls step(tag, index) on whole vectors, then on the values that are left.
template <class Step>
HWY_INLINE void for_each_vector(std::size_t count, Step step) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::ScalableTag<float> wide;
  std::size_t i = 0;
  for (; i + hn::Lanes(wide) <= count; i += hn::Lanes(wide)) step(wide, i);
  for (; i < count; ++i) step(hn::CappedTag<float, 1>(), i);
}

}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
