#include "nodes/dsp/effects/delay_tap.h"

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/effects/delay_tap.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "nodes/dsp/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
constexpr int kTaps = DelayLine::kWindowFrames;
constexpr int kReach = DelayTap::kReachFrames;

// For each half of a number of taps, alternating binomial coefficients and then zeros.
constexpr auto kBinomials = [] {
  std::array<std::array<float, kTaps>, kReach> rows{};
  for (int half = 1; half < kReach; ++half) {
    double binomial = 1;
    for (int i = 0; i < 2 * half; ++i) {
      rows[half][i] = static_cast<float>(binomial);
      binomial *= (i + 1.0 - 2 * half) / (i + 1);
    }
  }
  return rows;
}();

// The barycentric form, whose weights for evenly spaced points are those coefficients.
HWY_INLINE float read_lagrange(const float* window, int half, double fraction) {
  const hn::CappedTag<float, 16> d;
  // It is measured from the nearer frame, where a float is precise.
  const int nearer = fraction < 0.5 ? 0 : 1;
  const auto rest = hn::Set(d, static_cast<float>(nearer - fraction));
  auto sum = hn::Zero(d);
  auto total = hn::Zero(d);
  for (int tap = 0; tap < 2 * half; tap += hn::Lanes(d)) {
    const auto distance = rest - hn::Iota(d, static_cast<float>(tap + nearer - half));
    const auto weight = hn::LoadU(d, &kBinomials[half][tap]) / distance;
    // The frames past the last tap may be stale, and not finite.
    const auto x = hn::IfThenZeroElse(hn::Eq(weight, hn::Zero(d)), hn::LoadU(d, window + tap));
    sum = hn::MulAdd(weight, x, sum);
    total += weight;
  }
  return hn::GetLane(hn::SumOfLanes(d, sum)) / hn::GetLane(hn::SumOfLanes(d, total));
}

void taps_kernel(const float* table, const DelayLine& line, std::span<const double> ages,
                 int written, float* out) {
  using D = hn::CappedTag<float, 16>;
  constexpr int kLanes = hn::MaxLanes(D());
  constexpr int kFineBits = kPositionBits - SincKernel::kPhaseBits;
  const D d;
  // The lanes of each add up to its sample.
  hn::Vec<D> terms[DelayTap::kMaxFrames];
  hn::Vec<D> weights[kTaps / kLanes];
  const int count = static_cast<int>(ages.size());
  for (int i = 0; i < count;) {
    const double age = ages[i];
    const int whole = static_cast<int>(age);
    if (whole == age || whole < kReach) {
      const float sample =
          whole == age ? *line.window(whole + written - i)
                       : read_lagrange(line.window(2 * whole + written - i), whole, age - whole);
      terms[i++] = hn::IfThenElseZero(hn::FirstN(d, 1), hn::Set(d, sample));
      continue;
    }
    const Position fraction =
        std::min(static_cast<Position>((whole + 1 - age) * kOneFrame), kOneFrame - 1);
    const float* phase = table + (fraction >> kFineBits) * kTaps;
    const auto fine =
        hn::Set(d, static_cast<float>(fraction % (1 << kFineBits)) / (1 << kFineBits));
#pragma GCC unroll 6
    for (int k = 0; k < kTaps / kLanes; ++k) {
      const auto before = hn::Load(d, phase + k * kLanes);
      weights[k] = hn::MulAdd(hn::Load(d, phase + kTaps + k * kLanes) - before, fine, before);
    }
    do {
      const float* window = line.window(whole + kReach + written - i);
      auto sum = hn::LoadU(d, window) * weights[0];
#pragma GCC unroll 6
      for (int k = 1; k < kTaps / kLanes; ++k)
        sum = hn::MulAdd(hn::LoadU(d, window + k * kLanes), weights[k], sum);
      terms[i++] = sum;
    } while (i < count && ages[i] == age);
  }
  sum_each(d, count, out, [&](int i) HWY_ATTR { return terms[i]; });
}

}  // namespace
}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {
namespace {

HWY_EXPORT(taps_kernel);

// Its ripple is about 2e-6, small beside the loss of the longest decay.
const SincKernel& delay_kernel() {
  static const SincKernel kernel(DelayLine::kWindowFrames, 1, 12.0);
  return kernel;
}

}  // namespace

DelayTap::DelayTap() : sinc_(&delay_kernel()) {}

void DelayTap::read(const DelayLine& line, std::span<const double> ages, int written,
                    float* out) const noexcept {
  HWY_DYNAMIC_DISPATCH(taps_kernel)(sinc_->weights(), line, ages, written, out);
}

}  // namespace thrum
#endif
