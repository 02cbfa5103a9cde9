#include "nodes/dsp/synthesis/mode_kernels.h"

#include <algorithm>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/synthesis/mode_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// Compiled once for each target, so it must follow the two above.
#include <hwy/contrib/math/math-inl.h>

#include "nodes/dsp/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, ModeGroup::kSize>;
using Vector = hn::Vec<Floats>;
constexpr Floats kFloats;
constexpr std::size_t kLanes = hn::MaxLanes(kFloats);
constexpr std::size_t kVectorsPerGroup = ModeGroup::kSize / kLanes;

enum class Drive { kNone, kSine, kAnyPhase };

// One vector of modes, in registers.
struct Modes {
  HWY_INLINE Modes(std::span<ModeGroup* const> groups, std::size_t vector)
      : group(*groups[vector / kVectorsPerGroup]),
        lane(vector % kVectorsPerGroup * kLanes),
        real(load(group.scaled_real)),
        imag(load(group.imag)),
        a(load(group.a)),
        b_squared(load(group.b_squared)),
        gain_real(load(group.scaled_gain_real)),
        gain_imag(load(group.gain_imag)) {}

  HWY_INLINE Vector load(const ModeGroup::Lanes& lanes) const {
    return hn::Load(kFloats, &lanes[lane]);
  }

  template <Drive kDrive>
  HWY_INLINE Vector step(Vector x) {
    const Vector fed = kDrive == Drive::kNone ? hn::Zero(kFloats) : hn::Mul(gain_real, x);
    const Vector turned = hn::NegMulAdd(b_squared, imag, fed);
    const Vector carried = kDrive == Drive::kAnyPhase ? hn::MulAdd(gain_imag, x, real) : real;
    imag = hn::MulAdd(a, imag, carried);
    real = hn::MulAdd(a, real, turned);
    return imag;
  }

  HWY_INLINE void store() const {
    hn::Store(real, kFloats, &group.scaled_real[lane]);
    hn::Store(imag, kFloats, &group.imag[lane]);
  }

  ModeGroup& group;
  std::size_t lane;
  Vector real, imag, a, b_squared, gain_real, gain_imag;
};

// Several vectors run together, because each step must wait for the one before.
template <Drive kDrive, class... Each>
HWY_INLINE void ring_together(const float* in, float* HWY_RESTRICT sums, int frames, Each... each) {
  for (int frame = 0; frame < frames; ++frame, sums += kLanes) {
    const Vector x = hn::Set(kFloats, kDrive == Drive::kNone ? 0 : in[frame]);
    Vector sum = hn::Load(kFloats, sums);
    ((sum = hn::Add(sum, each.template step<kDrive>(x))), ...);
    hn::Store(sum, kFloats, sums);
  }
  (each.store(), ...);
}

template <Drive kDrive>
HWY_NOINLINE void ring_all(std::span<ModeGroup* const> groups, const float* in, float* sums,
                           int frames) {
  const std::size_t count = groups.size() * kVectorsPerGroup;
  std::size_t v = 0;
  for (; v + 4 <= count; v += 4) {
    ring_together<kDrive>(in, sums, frames, Modes(groups, v), Modes(groups, v + 1),
                          Modes(groups, v + 2), Modes(groups, v + 3));
  }
  for (; v + 2 <= count; v += 2) {
    ring_together<kDrive>(in, sums, frames, Modes(groups, v), Modes(groups, v + 1));
  }
  if (v < count) ring_together<kDrive>(in, sums, frames, Modes(groups, v));
}

void ring(std::span<ModeGroup* const> groups, std::size_t driven, const float* in, float* out,
          int frames) {
  HWY_ALIGN float sums[ModeGroup::kDriftFrames * kLanes];
  std::fill_n(sums, frames * kLanes, 0.0F);
  if (std::ranges::any_of(groups.first(driven), &ModeGroup::has_phase)) {
    ring_all<Drive::kAnyPhase>(groups.first(driven), in, sums, frames);
  } else {
    ring_all<Drive::kSine>(groups.first(driven), in, sums, frames);
  }
  ring_all<Drive::kNone>(groups.subspan(driven), in, sums, frames);
  sum_each(kFloats, frames, out,
           [&](int frame) HWY_ATTR { return hn::Load(kFloats, sums + frame * kLanes); });
}

float power(const ModeGroup& group) {
  Vector sum = hn::Zero(kFloats);
  for (std::size_t i = 0; i < ModeGroup::kSize; i += kLanes) {
    const Vector real =
        hn::Div(hn::Load(kFloats, &group.scaled_real[i]), hn::Load(kFloats, &group.b[i]));
    const Vector imag = hn::Load(kFloats, &group.imag[i]);
    sum = hn::MulAdd(real, real, hn::MulAdd(imag, imag, sum));
  }
  return hn::GetLane(hn::SumOfLanes(kFloats, sum));
}

float correct_drift(ModeGroup& group) {
  for (std::size_t i = 0; i < ModeGroup::kSize; i += kLanes) {
    const Vector real = hn::Load(kFloats, &group.scaled_real[i]);
    const Vector imag = hn::Load(kFloats, &group.imag[i]);
    const Vector grow = hn::Load(kFloats, &group.drift_real[i]);
    const Vector turn = hn::Load(kFloats, &group.drift_imag[i]);  // divided by b
    const Vector turn_back = hn::Mul(turn, hn::Load(kFloats, &group.b_squared[i]));
    hn::Store(hn::Add(real, hn::NegMulAdd(turn_back, imag, hn::Mul(grow, real))), kFloats,
              &group.scaled_real[i]);
    hn::Store(hn::Add(imag, hn::MulAdd(turn, real, hn::Mul(grow, imag))), kFloats, &group.imag[i]);
  }
  return power(group);
}

// radius[i] exp(i angle[i]), or with `decays` exp(-radius[i] + i angle[i]).
void polar(const double* radius, bool decays, const double* angle, double* real, double* imag) {
#if !HWY_HAVE_FLOAT64
  for (std::size_t i = 0; i < ModeGroup::kSize; ++i) {
    const double length = decays ? std::exp(-radius[i]) : radius[i];
    real[i] = length * std::cos(angle[i]);
    imag[i] = length * std::sin(angle[i]);
  }
#else
  const hn::CappedTag<double, ModeGroup::kSize> d;
  for (std::size_t i = 0; i < ModeGroup::kSize; i += hn::Lanes(d)) {
    const auto given = hn::LoadU(d, radius + i);
    const auto length = decays ? hn::Exp(d, hn::Neg(given)) : given;
    const auto turn = hn::LoadU(d, angle + i);
    hn::StoreU(hn::Mul(length, hn::Cos(d, turn)), d, real + i);
    hn::StoreU(hn::Mul(length, hn::Sin(d, turn)), d, imag + i);
  }
#endif
}

}  // namespace
}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {
namespace {

HWY_EXPORT(ring);
HWY_EXPORT(power);
HWY_EXPORT(correct_drift);
HWY_EXPORT(polar);

float power_of(const ModeGroup& group) { return HWY_DYNAMIC_DISPATCH(power)(group); }
float correct_drift_of(ModeGroup& group) { return HWY_DYNAMIC_DISPATCH(correct_drift)(group); }

}  // namespace

void ModeGroup::tune(const Tuning& tuning) {
  // Within these, b squared stays a normal float.
  constexpr double kMaxDamping = 10;
  constexpr double kEdge = 1e-7;
  std::array<double, kSize> damping, angle, pole_real, pole_imag, in_real, in_imag;
  for (int i = 0; i < kSize; ++i) {
    damping[i] = std::min(tuning.damping[i], kMaxDamping);
    angle[i] = std::clamp(tuning.angle[i], kEdge, std::numbers::pi - kEdge);
  }
  const auto to_complex = HWY_DYNAMIC_DISPATCH(polar);
  to_complex(damping.data(), true, angle.data(), pole_real.data(), pole_imag.data());
  to_complex(tuning.gain.data(), false, tuning.phase.data(), in_real.data(), in_imag.data());
  for (int i = 0; i < kSize; ++i) {
    const double exact_a = pole_real[i];
    const double exact_b = pole_imag[i];
    scaled_real[i] *= static_cast<float>(exact_b) / b[i];
    a[i] = exact_a;
    b[i] = exact_b;
    b_squared[i] = exact_b * exact_b;
    scaled_gain_real[i] = in_real[i] * exact_b;
    gain_imag[i] = in_imag[i];
    // (exact / rounded)^kDriftFrames - 1, to first order, for a pole near the unit circle.
    const double error_a = exact_a - a[i];
    const double relative_error_b = (1 - b_squared[i] / (exact_b * exact_b)) / 2;
    drift_real[i] = kDriftFrames * (error_a * exact_a + relative_error_b * exact_b * exact_b);
    drift_imag[i] = kDriftFrames * (relative_error_b * exact_a - error_a);
  }
  has_phase = gain_imag != Lanes{};
}

void ModeGroup::hasten(float factor) {
  for (int i = 0; i < kSize; ++i) {
    a[i] *= factor;
    b[i] *= factor;
    b_squared[i] *= factor * factor;
    scaled_real[i] *= factor;
  }
}

float ModeGroup::correct_drift() { return correct_drift_of(*this); }

float ModeGroup::power() const { return power_of(*this); }

void ring_modes(std::span<ModeGroup* const> groups, std::size_t driven, const float* in, float* out,
                int frames) {
  HWY_DYNAMIC_DISPATCH(ring)(groups, driven, in, out, frames);
}

}  // namespace thrum
#endif
