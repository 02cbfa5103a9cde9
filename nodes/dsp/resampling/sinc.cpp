#include "nodes/dsp/resampling/sinc.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "nodes/dsp/core/bessel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/resampling/sinc.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void read_sinc(const float* table, int taps, const float* samples, Position position, Position step,
               std::span<float> out) {
  constexpr int kFineBits = kPositionBits - SincKernel::kPhaseBits;
  const hn::CappedTag<float, 16> d;
  for (float& result : out) {
    const auto fraction = static_cast<std::uint32_t>(position);
    const float* window = samples + (position >> kPositionBits) - (taps / 2 - 1);
    const float* weights = table + (fraction >> kFineBits) * taps;
    auto before = hn::Zero(d);
    auto after = hn::Zero(d);
    for (int tap = 0; tap < taps; tap += hn::Lanes(d)) {
      const auto x = hn::LoadU(d, window + tap);
      before = hn::MulAdd(x, hn::Load(d, weights + tap), before);
      after = hn::MulAdd(x, hn::Load(d, weights + taps + tap), after);
    }
    const float fine = static_cast<int>(fraction % (1 << kFineBits)) * (1.0F / (1 << kFineBits));
    result = hn::GetLane(hn::SumOfLanes(d, hn::MulAdd(after - before, hn::Set(d, fine), before)));
    position += step;
  }
}

}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {

HWY_EXPORT(read_sinc);

SincKernel::SincKernel(int taps, double cutoff, double beta) : taps_(taps) {
  constexpr int kPhases = 1 << kPhaseBits;
  const int half = taps / 2;
  std::vector<double> wing(half * kPhases + 1, bessel_of_root(beta * beta));
  for (std::size_t i = 1; i < wing.size(); ++i) {
    const double place = 1.0 * i / (half * kPhases);
    const double angle = std::numbers::pi * cutoff * i / kPhases;
    wing[i] = std::sin(angle) / angle * bessel_of_root(beta * beta * (1 - place * place));
  }
  table_.resize((kPhases + 1) * taps / 16);
  for (int phase = 0; phase <= kPhases; ++phase) {
    const auto weight = [&](int tap) { return wing[std::abs((tap + 1 - half) * kPhases - phase)]; };
    double sum = 0;
    for (int tap = 0; tap < taps; ++tap) sum += weight(tap);
    for (int tap = 0; tap < taps; ++tap) {
      table_[(phase * taps + tap) / 16].weights[tap % 16] = weight(tap) / sum;
    }
  }
}

void SincKernel::read(const float* samples, Position position, Position step,
                      std::span<float> out) const noexcept {
  HWY_DYNAMIC_DISPATCH(read_sinc)
  (weights(), taps_, samples, position, step, out);
}

}  // namespace thrum
#endif
