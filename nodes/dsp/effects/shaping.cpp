#include "nodes/dsp/effects/shaping.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/effects/shaping.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Curve = ShapingCurve;

// Where a triangle wave of slope 1 and period 4 stands, from -2 at one peak through 0 at the
// trough.
double fold_phase(double x) { return x + 1 - 4 * std::floor((x + 3) / 4); }

HWY_INLINE double curve(Curve shape, double x) {
  switch (shape) {
    case Curve::kTanh:
      return std::tanh(x);
    case Curve::kSoft:
      x = std::clamp(x, -1.5, 1.5);
      return x - x * x * x * (4.0 / 27);
    case Curve::kClip:
      return std::clamp(x, -1.0, 1.0);
    case Curve::kSine:
      return std::sin(x);
    case Curve::kFold:
      return std::abs(fold_phase(x)) - 1;
    default:
      return std::abs(x);
  }
}

HWY_INLINE double integral(Curve shape, double x) {
  const double size = std::abs(x);
  switch (shape) {
    case Curve::kTanh:
      return size + std::log(1 + std::exp(-2 * size));
    case Curve::kSoft:
      return size > 1.5 ? size - 0.5625 : x * x * (0.5 - x * x * (1.0 / 27));
    case Curve::kClip:
      return size > 1 ? size - 0.5 : x * x / 2;
    case Curve::kSine:
      return -std::cos(x);
    case Curve::kFold:
      return fold_phase(x) * (std::abs(fold_phase(x)) / 2 - 1);
    default:
      return x * size / 2;
  }
}

// Over so short a step the difference of integrals is mostly rounding.
constexpr double kShortestStep = 1e-5;
using Areas = std::array<double, kMaxShapedPoints + kShapingPadding>;

template <Curve kShape>
void means_by_integral(const double* points, int count, double* means) {
  Areas areas;
  for (int i = 0; i <= count; ++i) areas[i] = integral(kShape, points[i]);
  for (int i = 0; i < count; ++i) {
    const double step = points[i + 1] - points[i];
    means[i] = std::abs(step) < kShortestStep ? curve(kShape, (points[i] + points[i + 1]) / 2)
                                              : (areas[i + 1] - areas[i]) / step;
  }
}

#if HWY_HAVE_FLOAT64 && HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
using D = hn::CappedTag<double, 8>;
using V = hn::Vec<D>;

// exp(-2 size), as the 256th power of a short series. It is smooth, which differences need.
HWY_INLINE V falling(V size) {
  const D d;
  const V x = hn::Min(size, hn::Set(d, 20)) * hn::Set(d, -2.0 / 256);
  V sum = hn::Set(d, 1.0 / 120);
  for (const double term : {1.0 / 24, 1.0 / 6, 0.5, 1.0, 1.0})
    sum = hn::MulAdd(sum, x, hn::Set(d, term));
#pragma GCC unroll 8
  for (int i = 0; i < 8; ++i) sum *= sum;
  return sum;
}

// log(1 + x) - log(2) / 2, for x from 0 to 1, by the series of atanh.
HWY_INLINE V centred_log(V x) {
  const D d;
  const V s = (x - hn::Set(d, std::numbers::sqrt2 - 1)) / (x + hn::Set(d, std::numbers::sqrt2 + 1));
  const V squared = s * s;
  V sum = hn::Set(d, 2.0 / 11);
  for (const double term : {2.0 / 9, 2.0 / 7, 2.0 / 5, 2.0 / 3, 2.0})
    sum = hn::MulAdd(sum, squared, hn::Set(d, term));
  return s * sum;
}

// Near zero the integral's errors would stand out. The mean there is a series in the two ends.
HWY_INLINE V mean_near_zero(V from, V to) {
  const D d;
  const V a = from * from;
  const V b = to * to;
  const V fifth = hn::MulAdd(a + b, a + b, hn::Neg(a * b)) * hn::Set(d, 2.0 / 45);
  return (from + to) * hn::Set(d, 0.5) *
         hn::NegMulAdd(a + b, hn::Set(d, 1.0 / 6), fifth + hn::Set(d, 1));
}

void means_of_tanh(const double* points, int count, double* means) {
  constexpr int kLanes = hn::MaxLanes(D());
  constexpr double kSmall = 0.1;
  const D d;
  const V one = hn::Set(d, 1);
  const auto is_small = [&](int i) HWY_ATTR {
    const V size =
        hn::Max(hn::Abs(hn::LoadU(d, points + i)), hn::Abs(hn::LoadU(d, points + i + 1)));
    return hn::Lt(size, hn::Set(d, kSmall));
  };
  bool all_small = true;
  for (int i = 0; all_small && i < count; i += kLanes) all_small = hn::AllTrue(d, is_small(i));
  alignas(64) Areas areas;
  for (int i = 0; !all_small && i < count + kLanes; i += kLanes) {
    const V size = hn::Abs(hn::LoadU(d, points + i));
    hn::Store(size + centred_log(falling(size)), d, &areas[i]);
  }
  for (int i = 0; i < count; i += kLanes) {
    const V from = hn::LoadU(d, points + i);
    const V to = hn::LoadU(d, points + i + 1);
    V mean = mean_near_zero(from, to);
    if (const auto small = is_small(i); !hn::AllTrue(d, small)) {
      V wide = (hn::LoadU(d, &areas[i + 1]) - hn::Load(d, &areas[i])) / (to - from);
      if (const auto is_short = hn::Lt(hn::Abs(to - from), hn::Set(d, kShortestStep));
          !hn::AllFalse(d, is_short)) {
        const V fallen = falling(hn::Abs(from + to) * hn::Set(d, 0.5));
        wide = hn::IfThenElse(is_short, hn::CopySign((one - fallen) / (one + fallen), from + to),
                              wide);
      }
      mean = hn::IfThenElse(small, mean, wide);
    }
    hn::StoreU(mean, d, means + i);
  }
}
#else
void means_of_tanh(const double* points, int count, double* means) {
  means_by_integral<Curve::kTanh>(points, count, means);
}
#endif

void means_kernel(Curve shape, const double* points, int count, double* means) {
  constexpr std::array kMeans{means_of_tanh,
                              means_by_integral<Curve::kSoft>,
                              means_by_integral<Curve::kClip>,
                              means_by_integral<Curve::kSine>,
                              means_by_integral<Curve::kFold>,
                              means_by_integral<Curve::kRectify>};
  kMeans[static_cast<int>(shape)](points, count, means);
}

}  // namespace
}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {

HWY_EXPORT(means_kernel);

void mean_of_curve(ShapingCurve curve, const double* points, int count, double* means) noexcept {
  HWY_DYNAMIC_DISPATCH(means_kernel)(curve, points, count, means);
}

}  // namespace thrum
#endif
