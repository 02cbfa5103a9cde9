#include "nodes/dsp/effects/delay_tap.h"

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/effects/delay_tap.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "nodes/dsp/resampling/sinc-inl.h"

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
  const hn::CappedTag<float, 16> d;
  for (const double age : ages) {
    const int whole = static_cast<int>(age);
    if (whole == age) {
      *out = *line.window(whole + written);
    } else if (whole >= kReach) {
      const auto fraction =
          std::min(static_cast<Position>((whole + 1 - age) * kOneFrame), kOneFrame - 1);
      const float* window = line.window(whole + kReach + written);
      *out = hn::GetLane(hn::SumOfLanes(d, sinc_terms(d, table, kTaps, window, fraction)));
    } else {
      *out = read_lagrange(line.window(2 * whole + written), whole, age - whole);
    }
    ++out;
    --written;
  }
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
