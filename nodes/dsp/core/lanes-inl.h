// Moves samples between separate signals and SIMD lanes, for recursions that cannot be vectorised
// along time. Include after hwy/highway.h; it is compiled once for each target.
#if defined(THRUM_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef THRUM_LANES_INL_H
#undef THRUM_LANES_INL_H
#else
#define THRUM_LANES_INL_H
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {

#if HWY_TARGET != HWY_SCALAR
// The even or the odd 128-bit blocks of `low`, then those of `high`.
template <bool kOdd, class D, class V>
HWY_INLINE V interleave_blocks(D d, V low, V high) {
  namespace hn = hwy::HWY_NAMESPACE;
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  if constexpr (hn::MaxLanes(D()) == 16) {
    return V{_mm512_maskz_shuffle_f32x4(0xFFFF, low.raw, high.raw, kOdd ? 0xDD : 0x88)};
  }
#endif
  return kOdd ? hn::ConcatUpperUpper(d, high, low) : hn::ConcatLowerLower(d, high, low);
}
#endif

// Reads a square of vectors with load(row), and hands its columns in order to store(column,
// vector).
template <class D, class Load, class Store>
HWY_INLINE void transpose([[maybe_unused]] D d, Load load, Store store) {
#if HWY_TARGET == HWY_SCALAR
  store(0, load(0));
#else
  namespace hn = hwy::HWY_NAMESPACE;
  using V = hn::Vec<D>;
  constexpr int kSize = hn::MaxLanes(D());
  constexpr int kBlocks = kSize / 4;
  // First each square of four by four within a block, where shuffles are cheapest.
  V turned[4][kBlocks];
#pragma GCC unroll 4
  for (int i = 0; i < kBlocks; ++i) {
    const V rows[] = {load(4 * i), load(4 * i + 1), load(4 * i + 2), load(4 * i + 3)};
    const V even_low = hn::InterleaveLower(d, rows[0], rows[2]);
    const V even_high = hn::InterleaveUpper(d, rows[0], rows[2]);
    const V odd_low = hn::InterleaveLower(d, rows[1], rows[3]);
    const V odd_high = hn::InterleaveUpper(d, rows[1], rows[3]);
    turned[0][i] = hn::InterleaveLower(d, even_low, odd_low);
    turned[1][i] = hn::InterleaveUpper(d, even_low, odd_low);
    turned[2][i] = hn::InterleaveLower(d, even_high, odd_high);
    turned[3][i] = hn::InterleaveUpper(d, even_high, odd_high);
  }
  // Then the square of blocks. Each pass deals them into evens and odds, which rotates the bits of
  // their indices by one; when the row's bits and the column's have changed places, it is done.
#pragma GCC unroll 4
  for (int column = 0; column < 4; ++column) {
    V* rows = turned[column];
#pragma GCC unroll 2
    for (int pass = 1; pass < kBlocks; pass *= 2) {
      V interleaved[kBlocks];
#pragma GCC unroll 2
      for (int i = 0; i < kBlocks / 2; ++i) {
        interleaved[i] = interleave_blocks<false>(d, rows[2 * i], rows[2 * i + 1]);
        interleaved[i + kBlocks / 2] = interleave_blocks<true>(d, rows[2 * i], rows[2 * i + 1]);
      }
#pragma GCC unroll 4
      for (int i = 0; i < kBlocks; ++i) rows[i] = interleaved[i];
    }
  }
#pragma GCC unroll 16
  for (int column = 0; column < kSize; ++column) store(column, turned[column % 4][column / 4]);
#endif
}

// Lane i of the result is the sum of the lanes of load(i), rounded alike for every i.
template <class D, class Load>
HWY_INLINE auto sum_each([[maybe_unused]] D d, Load load) {
#if HWY_TARGET == HWY_SCALAR
  return load(0);
#else
  namespace hn = hwy::HWY_NAMESPACE;
  using V = hn::Vec<D>;
  constexpr int kBlocks = hn::MaxLanes(D()) / 4;
  const auto fold = [d](V a, V b) HWY_ATTR {
    return hn::Add(hn::InterleaveLower(d, a, b), hn::InterleaveUpper(d, a, b));
  };
  V sums[kBlocks];
#pragma GCC unroll 4
  for (int i = 0; i < kBlocks; ++i) {
    sums[i] = fold(fold(load(4 * i), load(4 * i + 2)), fold(load(4 * i + 1), load(4 * i + 3)));
  }
#pragma GCC unroll 2
  for (int count = kBlocks / 2; count > 0; count /= 2) {
#pragma GCC unroll 2
    for (int i = 0; i < count; ++i) {
      sums[i] = hn::Add(interleave_blocks<false>(d, sums[2 * i], sums[2 * i + 1]),
                        interleave_blocks<true>(d, sums[2 * i], sums[2 * i + 1]));
    }
  }
  return sums[0];
#endif
}

// out[i] is the sum of the lanes of load(i), for i below `count`.
template <class D, class Load>
HWY_INLINE void sum_each(D d, int count, float* out, Load load) {
  namespace hn = hwy::HWY_NAMESPACE;
  constexpr int kLanes = hn::MaxLanes(D());
  int at = 0;
  for (; at + kLanes <= count; at += kLanes) {
    hn::StoreU(sum_each(d, [&](int i) HWY_ATTR { return load(at + i); }), d, out + at);
  }
  if (at == count) return;
  HWY_ALIGN float last[kLanes];
  hn::Store(
      sum_each(d, [&](int i) HWY_ATTR { return at + i < count ? load(at + i) : hn::Zero(d); }), d,
      last);
  for (int i = at; i < count; ++i) out[i] = last[i - at];
}

}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
