// Exponentials and logarithms in SIMD, to a float's precision. They take half the instructions of
// Highway's, by leaving out what lies beyond the normal floats. Include after hwy/highway.h; it is
// compiled once for each target.
#if defined(THRUM_EXP_LOG_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef THRUM_EXP_LOG_INL_H
#undef THRUM_EXP_LOG_INL_H
#else
#define THRUM_EXP_LOG_INL_H
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {

inline constexpr float kMaxExponent = 86;

// For |x| <= kMaxExponent: a power of two, times a polynomial fitted to the rest.
template <class D, class V>
HWY_INLINE V bounded_exp(D d, V x) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::RebindToSigned<D> di;
  // Adding this leaves the nearest whole number in the lowest bits.
  const V magic = hn::Set(d, 0x1.8p23F);
  const V shifted = hn::MulAdd(x, hn::Set(d, 1.44269504F), magic);
  const V whole = hn::Sub(shifted, magic);
  V rest = hn::NegMulAdd(whole, hn::Set(d, 0x1.62e4p-1F), x);
  rest = hn::NegMulAdd(whole, hn::Set(d, 1.42860682e-6F), rest);
  V sum = hn::MulAdd(rest, hn::Set(d, 0.00138144478F), hn::Set(d, 0.0083687081F));
  sum = hn::MulAdd(rest, sum, hn::Set(d, 0.0416683895F));
  sum = hn::MulAdd(rest, sum, hn::Set(d, 0.166665207F));
  sum = hn::MulAdd(rest, sum, hn::Set(d, 0.499999934F));
  sum = hn::MulAdd(rest, sum, hn::Set(d, 1));
  sum = hn::MulAdd(rest, sum, hn::Set(d, 1));
  return hn::BitCast(d, hn::Add(hn::BitCast(di, sum), hn::ShiftLeft<23>(hn::BitCast(di, shifted))));
}

// For a positive, normal x: its exponent, and the series of atanh for a mantissa near 1.
template <class D, class V>
HWY_INLINE V normal_log(D d, V x) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::RebindToSigned<D> di;
  const V one = hn::Set(d, 1);
  const auto bits = hn::BitCast(di, x);
  const auto exponent = hn::ShiftRight<23>(hn::Sub(bits, hn::BitCast(di, hn::Set(d, 0.70710678F))));
  const V mantissa = hn::BitCast(d, hn::Sub(bits, hn::ShiftLeft<23>(exponent)));
  const V s = hn::Div(hn::Sub(mantissa, one), hn::Add(mantissa, one));
  const V s2 = hn::Mul(s, s);
  V sum = hn::MulAdd(s2, hn::Set(d, 2.0F / 9), hn::Set(d, 2.0F / 7));
  sum = hn::MulAdd(s2, sum, hn::Set(d, 2.0F / 5));
  sum = hn::MulAdd(s2, sum, hn::Set(d, 2.0F / 3));
  sum = hn::MulAdd(s2, sum, hn::Set(d, 2));
  return hn::MulAdd(hn::ConvertTo(d, exponent), hn::Set(d, 0.693147181F), hn::Mul(s, sum));
}

}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
