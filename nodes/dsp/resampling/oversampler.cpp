#include "nodes/dsp/resampling/oversampler.h"

#include <cmath>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/resampling/oversampler.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Filters pairs of samples in place, each of a pair by its own chain.
template <int kCount>
HWY_INLINE void run_chains(const float* coefficients, float* memory, std::span<float> pairs) {
  const hn::CappedTag<float, 2> d;
  constexpr int kSections = kCount / 2;
  for (int chain = 0; chain < 2; chain += static_cast<int>(hn::Lanes(d))) {
    hn::Vec<decltype(d)> c[kSections];
    hn::Vec<decltype(d)> last[kSections + 1];
    for (int i = 0; i < kSections; ++i) c[i] = hn::LoadU(d, coefficients + 2 * i + chain);
    for (int i = 0; i <= kSections; ++i) last[i] = hn::LoadU(d, memory + 2 * i + chain);
    for (std::size_t at = chain; at < pairs.size(); at += 2) {
      auto x = hn::LoadU(d, &pairs[at]);
#pragma GCC unroll 4
      for (int i = 0; i < kSections; ++i) {
        const auto y = hn::NegMulAdd(c[i], last[i + 1], hn::MulAdd(c[i], x, last[i]));
        last[i] = x;
        x = y;
      }
      last[kSections] = x;
      hn::StoreU(x, d, &pairs[at]);
    }
    for (int i = 0; i <= kSections; ++i) hn::StoreU(last[i], d, memory + 2 * i + chain);
  }
}

void chains_kernel(std::span<const float> coefficients, float* memory, std::span<float> pairs) {
  if (coefficients.size() == 8) return run_chains<8>(coefficients.data(), memory, pairs);
  run_chains<4>(coefficients.data(), memory, pairs);
}

}  // namespace
}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {
namespace {

HWY_EXPORT(chains_kernel);

void double_rate(std::span<const float> coefficients, float* memory, std::span<const float> in,
                 float* out) {
  for (std::size_t i = 0; i < in.size(); ++i) out[2 * i] = out[2 * i + 1] = in[i];
  HWY_DYNAMIC_DISPATCH(chains_kernel)(coefficients, memory, {out, 2 * in.size()});
}

void halve_rate(std::span<const float> coefficients, float* memory, const float* in,
                std::span<float> out) {
  std::array<float, std::size_t{Oversampler::kFactor} * Oversampler::kMaxFrames> pairs;
  for (std::size_t i = 0; i < out.size(); ++i) {
    pairs[2 * i] = in[2 * i + 1];
    pairs[2 * i + 1] = in[2 * i];
  }
  HWY_DYNAMIC_DISPATCH(chains_kernel)(coefficients, memory, std::span(pairs).first(2 * out.size()));
  for (std::size_t i = 0; i < out.size(); ++i) out[i] = 0.5F * (pairs[2 * i] + pairs[2 * i + 1]);
}

// An elliptic half-band filter. `transition` is a fraction of the higher rate.
void design_half_band(double transition, std::span<float> coefficients) {
  const double k = std::pow(std::tan((1 - 2 * transition) * std::numbers::pi / 4), 2);
  const double root = std::pow(1 - k * k, 0.25);
  const double e = (1 - root) / (1 + root) / 2;
  const double nome = e + 2 * std::pow(e, 5) + 15 * std::pow(e, 9) + 150 * std::pow(e, 13);
  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    const double angle = (i + 1) * std::numbers::pi / (2 * coefficients.size() + 1);
    // A Jacobi sine, as a ratio of theta series.
    double above = 0;
    double below = -0.5;
    for (int m = 0; m < 6; ++m) {
      const double sign = m % 2 == 0 ? 1 : -1;
      above += sign * std::pow(nome, m * (m + 1) + 0.25) * std::sin((2 * m + 1) * angle);
      below += sign * std::pow(nome, m * m) * std::cos(2 * m * angle);
    }
    const double square = std::pow(above / below, 2);
    const double cosine = std::sqrt((1 - square * k) * (1 - square / k)) / (1 + square);
    coefficients[i] = (1 - cosine) / (1 + cosine);
  }
}

}  // namespace

Oversampler::Design Oversampler::design() {
  Design made{};
  design_half_band(0.04, made.steep);
  design_half_band(0.23, made.gentle);
  return made;
}

void Oversampler::up(const Design& design, std::span<const float> in, float* out) noexcept {
  std::array<float, std::size_t{2} * kMaxFrames> twice;
  double_rate(design.steep, steep_up_.data(), in, twice.data());
  double_rate(design.gentle, gentle_up_.data(), std::span(twice).first(2 * in.size()), out);
}

void Oversampler::down(const Design& design, const float* in, std::span<float> out) noexcept {
  std::array<float, std::size_t{2} * kMaxFrames> twice;
  halve_rate(design.gentle, gentle_down_.data(), in, std::span(twice).first(2 * out.size()));
  halve_rate(design.steep, steep_down_.data(), twice.data(), out);
}

}  // namespace thrum
#endif
