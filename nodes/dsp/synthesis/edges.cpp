#include "nodes/dsp/synthesis/edges.h"

#include <cmath>
#include <numbers>
#include <span>

#include "nodes/dsp/core/bessel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/synthesis/edges.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using D = hn::CappedTag<float, 16>;
using V = hn::Vec<D>;
using Words = hn::RebindToUnsigned<D>;

HWY_INLINE V fraction(hn::Vec<Words> phase) {
  const auto half = hn::BitCast(hn::RebindToSigned<D>(), hn::ShiftRight<1>(phase));
  return hn::ConvertTo(D(), half) * hn::Set(D(), 0x1p-31F);
}

// The sum of `table` over the edges that lie `cycles`, `cycles + 1` and so on away. `stride` is the
// table's points in a cycle. Its last two are zero.
HWY_INLINE V sum_over_edges(std::span<const float> table, V cycles, V stride) {
  const D d;
  const V end = hn::Set(d, static_cast<float>(table.size() - 2));
  V sum = hn::Zero(d);
  for (; !hn::AllFalse(d, hn::Lt(cycles * stride, end)); cycles += hn::Set(d, 1)) {
    const V place = hn::Min(cycles * stride, end);
    const auto index = hn::ConvertTo(hn::RebindToSigned<D>(), place);
    const V before = hn::GatherIndex(d, table.data(), index);
    const V after = hn::GatherIndex(d, table.data() + 1, index);
    sum += hn::MulAdd(place - hn::ConvertTo(d, index), after - before, before);
  }
  return sum;
}

void wave_kernel(std::span<const float> table, bool is_saw, const Edges::Cycle& cycle, float* out) {
  const D d;
  const Words du;
  const V one = hn::Set(d, 1);
  for (int i = 0; i < cycle.frames; i += static_cast<int>(hn::Lanes(d))) {
    const auto phase = hn::Load(du, cycle.phases + i);
    // Frames past the end may hold anything.
    const V speed =
        hn::IfThenElseZero(hn::FirstN(d, cycle.frames - i), hn::Load(d, cycle.speeds + i));
    const V stride = hn::Set(d, Edges::kPointsPerFrame) / hn::Max(speed, hn::Set(d, 1e-20F));
    const auto after = [&](hn::Vec<Words> since)
                           HWY_ATTR { return sum_over_edges(table, fraction(since), stride); };
    if (is_saw) {
      const V ramp = fraction(phase) - after(phase) + after(hn::Not(phase));
      hn::Store(ramp + ramp - one, d, out + i);
      continue;
    }
    const auto peak = hn::Sub(phase, hn::Set(du, 1U << 30));
    const auto trough = hn::Add(phase, hn::Set(du, 1U << 30));
    const V naive = hn::Abs(fraction(peak) - hn::Set(d, 0.5F)) * hn::Set(d, 4) - one;
    const V corners = after(trough) + after(hn::Not(trough)) - after(peak) - after(hn::Not(peak));
    hn::Store(hn::MulAdd(corners, speed * hn::Set(d, 8), naive), d, out + i);
  }
}

}  // namespace
}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {
namespace {

HWY_EXPORT(wave_kernel);

// A Kaiser-windowed sinc: flat to 0.415 of the rate, and 80 dB down from 0.495.
constexpr int kReachFrames = 32;
constexpr double kCutoff = 0.455;
constexpr double kBeta = 7.9;
constexpr int kPoints = kReachFrames * Edges::kPointsPerFrame;

double lowpass(double frames) {
  const double x = frames / kReachFrames;
  return std::sin(2 * std::numbers::pi * kCutoff * frames) / frames *
         bessel_of_root(kBeta * kBeta * (1 - x * x));
}

}  // namespace

Edges::Edges() : step_(kPoints + 2), corner_(kPoints + 2) {
  std::vector<double> tail(kPoints + 1);  // the filter's area beyond each point
  for (int i = kPoints - 1; i >= 0; --i)
    tail[i] = tail[i + 1] + lowpass((i + 0.5) / kPointsPerFrame);
  double area = 0;
  for (int i = kPoints - 1; i >= 0; --i) {
    area += (tail[i] + tail[i + 1]) / (2 * kPointsPerFrame);
    step_[i] = static_cast<float>(-0.5 * tail[i] / tail[0]);
    corner_[i] = static_cast<float>(0.5 * area / tail[0]);
  }
}

void Edges::saw(const Cycle& cycle, float* out) const noexcept {
  HWY_DYNAMIC_DISPATCH(wave_kernel)(step_, true, cycle, out);
}

void Edges::triangle(const Cycle& cycle, float* out) const noexcept {
  HWY_DYNAMIC_DISPATCH(wave_kernel)(corner_, false, cycle, out);
}

}  // namespace thrum
#endif
